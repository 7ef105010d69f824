import type {Event} from './driver.js';
import type {Program} from './program.js';
import {hasFailed, play, type Failure} from './trials.js';

/** Shrinking stops after this many events in all, so that a fault that needs a long scenario is still quick. */
const eventBudget = 40_000;
const batchSize = 16;

/** Returns a failure of the same mix and rule, in a scenario from which no event can be left out. */
export const shrink = async (program: Program, failure: Failure): Promise<Failure> => {
	let [best, budget] = [failure, failure.trial.judge === undefined ? eventBudget : 0];

	/** Tries the candidates in order, and takes the first that fails in the same way. */
	const takeFirst = async (candidates: Event[][]): Promise<boolean> => {
		for (let start = 0; start < candidates.length && budget > 0; start += batchSize) {
			const batch = candidates.slice(start, start + batchSize).map(events => ({events}));
			budget -= batch.flatMap(({events}) => events).length;
			const failures = (await play(program, batch, [failure.mix])).filter(each => hasFailed(each));
			const found = failures.find(({violation}) => violation.rule === failure.violation.rule);
			if (found !== undefined) {
				best = found;
				return true;
			}
		}

		return false;
	};

	const events = (): Event[] => best.trial.events;
	for (let size = events().length >> 1; size > 1 && budget > 0;) {
		size = (await takeFirst(withoutRuns(events(), size))) ? Math.min(size, events().length >> 1) : size >> 1;
	}

	for (let isPlainer = true; isPlainer;) {
		const {slice} = program.parameters;
		isPlainer = await takeFirst([...withoutRuns(events(), 1), ...plainerThan(events(), slice)]);
	}

	return best;
};

/** The scenario without each run of `size` events, the last run first. */
const withoutRuns = (events: Event[], size: number): Event[][] =>
	Array.from({length: Math.ceil(events.length / size)}, (_, index) => events.toSpliced(index * size, size)).reverse();

/** A scenario is easier to read on one CPU, with each pick made at once, and with few and whole runs of ticks. */
const plainerThan = (events: Event[], slice: number): Event[][] => [
	...(events.some(({cpu, caller}) => cpu || caller) ? [events.map(event => ({...event, cpu: 0, caller: 0}))] : []),
	...(events.some(({defers}) => defers) ? [events.map(event => ({...event, defers: false}))] : []),
	...events.flatMap((event, index) => {
		const [before, ticks] = [events[index - 1], event.ticks ?? 0];
		const isWhole = ticks % slice === 0;
		return event.kind === 'ticks'
			? [
					events.with(index, {...event, kind: 'block'}),
					...(isWhole ? [] : [events.with(index, {...event, ticks: slice})]),
					...(before?.kind === 'ticks'
						? [events.toSpliced(index - 1, 2, {...event, ticks: ticks + (before.ticks ?? 0)})]
						: []),
				]
			: [];
	}),
];
