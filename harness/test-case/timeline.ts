import {z} from 'zod';
import type {Timeline} from '../results/results.js';

const logSchema = z.object({order: z.array(z.number()).min(1), starts: z.array(z.number()), logEnd: z.number()});

/** How many turns are kept on each side of the marked one. */
const turnsPerSide = 60;

/**
 * The turns around the marked one, or the last turns if none is marked. A report without a turn log has no timeline.
 */
export const timelineOf = (
	report: unknown,
	marked: number | undefined,
	names: Record<number, string>,
): Timeline | undefined => {
	const log = logSchema.safeParse(report).data;
	if (log === undefined) {
		return undefined;
	}

	const {order, starts, logEnd} = log;
	const timed = starts.length > 0;
	const startOf = (turn: number): number => (timed ? (starts[turn] ?? logEnd) : turn);
	const first = Math.max(0, (marked ?? order.length - turnsPerSide) - turnsPerSide);
	const shown = order.slice(first, first + 2 * turnsPerSide + 1);
	return {
		unit: timed ? 'ns' : 'turns',
		names: Array.from({length: Math.max(...shown) + 1}, (_, task) => names[task] ?? 'AUFAIR task'),
		turns: shown.map((task, index) => [task, startOf(first + index), startOf(first + index + 1)]),
		marked: marked === undefined ? undefined : marked - first,
	};
};
