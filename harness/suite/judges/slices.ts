import type {ExecutionContext} from 'ava';
import {numbers} from '../../guest/observations.js';
import type {Scene} from '../../case/scene.js';
import {assertWithin} from './assertions.js';

/** From userspace-tests/lib/turn-log.c: for each turn, its task, its start, and that task's CPU time by then. */
export const turnLog = {order: numbers, starts: numbers, cpuTimes: numbers};
export type TurnLog = Record<keyof typeof turnLog, number[]>;

/**
 * A turn must hold the CPU for a slice by the clock, and get no more than a slice of CPU time. Both hold
 * whether a class counts ticks or CPU time. A task picked twice in a row shows as a turn of two slices.
 */
export const assertSlices = (
	t: ExecutionContext,
	scene: Scene,
	log: TurnLog,
	{turns, slack = 0, of = () => true}: SliceOptions,
): void => {
	t.is(
		log.order.length,
		turns,
		`only ${log.order.length} of ${turns} turns took place; then no other task got the CPU`,
	);
	const {slice} = scene.parameters;
	const lengths = turnLengths(log).filter(({task}) => of(task));
	const [held, used] = [lengths.map(turn => scene.ticks(turn.held)), lengths.map(turn => scene.ticks(turn.used))];
	const range = `${Math.min(...used).toFixed(1)} to ${Math.max(...used).toFixed(1)}`;
	scene.note(`${lengths.length} turns got ${range} ticks of CPU time`);

	// A turn begins between two ticks, and a task logs it a little later.
	const tolerance = 1.5;
	t.true(lengths.length > 0, 'no task had two turns');
	assertWithin(t, 'the shortest turn, in ticks by the clock', Math.min(...held), slice - tolerance, Infinity);
	assertWithin(t, 'the longest turn, in ticks of CPU time', Math.max(...used), 0, slice + tolerance + slack * slice);
	if (slack > 0) {
		assertWithin(
			t,
			'the shortest turn, in ticks of CPU time',
			Math.min(...used),
			slice - tolerance - slack * slice,
			Infinity,
		);
	}
};

type SliceOptions = {
	turns: number;
	/** Beside a higher class, a class that counts ticks only samples CPU time. Its error, as a share of the slice. */
	slack?: number;
	/** The tasks whose turns are judged. */
	of?: (task: number) => boolean;
};

// A turn's CPU time is known when its task has another.
const turnLengths = ({order, starts, cpuTimes}: TurnLog): Array<{task: number; held: number; used: number}> =>
	order.flatMap((task, turn) => {
		const again = order.indexOf(task, turn + 1);
		const between = (values: number[], later: number): number =>
			(values[later] ?? Number.NaN) - (values[turn] ?? Number.NaN);
		return again === -1 ? [] : [{task, held: between(starts, turn + 1), used: between(cpuTimes, again)}];
	});
