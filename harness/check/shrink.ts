import type {Event} from './driver.js';
import {faultOf, play, type Fault, type Mix, type Played} from './find-fault.js';

/** Shrinking stops after this many events in all, so that a fault that needs a long scenario is still quick. */
const eventBudget = 40_000;
const batchSize = 16;

/** Returns the same fault in a scenario from which no event can be left out. */
export const shrink = async (fault: Fault, mix: Mix): Promise<Fault> => {
	let [best, budget] = [fault, eventBudget];
	const isSame = ({violations: [violation]}: Played): boolean =>
		violation?.rule === fault.violation.rule && violation.suspects[0] === fault.violation.suspects[0];

	/** Tries the candidates in order, and takes the first that shows the fault. Resolves to its index, or -1. */
	const takeFirst = async (candidates: Event[][]): Promise<number> => {
		for (let start = 0; start < candidates.length && budget > 0; start += batchSize) {
			const batch = candidates.slice(start, start + batchSize);
			budget -= batch.flat().length;
			const played = await play(mix, batch);
			const index = played.findIndex(each => isSame(each));
			const found = played[index];
			if (found?.violations[0] !== undefined) {
				best = faultOf(found, found.violations[0]);
				return start + index;
			}
		}

		return -1;
	};

	const events = (): Event[] => best.events ?? [];
	await takeFirst(prefixesOf(events()));
	for (let size = events().length >> 1; size >= 1 && budget > 0;) {
		if ((await takeFirst(withoutRuns(events(), size))) === -1) {
			size >>= 1;
		}
	}

	for (let taken = 0; taken !== -1;) {
		taken = await takeFirst(withTicksJoined(events()));
	}

	// All on one CPU is easier to read, where the fault does not need two.
	await takeFirst(events().some(({cpu}) => cpu) ? [events().map(event => ({...event, cpu: 0}))] : []);
	return best;
};

const prefixesOf = (events: Event[]): Event[][] =>
	[1, 2, 3, 4, 5, 6, 7].map(eighths => events.slice(0, Math.ceil((events.length * eighths) / 8)));

/** The scenario without each run of `size` events, the last run first. */
const withoutRuns = (events: Event[], size: number): Event[][] =>
	Array.from({length: Math.ceil(events.length / size)}, (_, index) => events.toSpliced(index * size, size)).reverse();

/** The scenario with each two neighbouring runs of ticks as one. */
const withTicksJoined = (events: Event[]): Event[][] =>
	events.flatMap((event, index) => {
		const before = events[index - 1];
		const ticks = (before?.ticks ?? 0) + (event.ticks ?? 0);
		return before?.kind === 'ticks' && event.kind === 'ticks'
			? [events.toSpliced(index - 1, 2, {...event, ticks})]
			: [];
	});
