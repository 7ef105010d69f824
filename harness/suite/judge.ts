import type {ExecutionContext} from 'ava';
import {numbers} from '../guest/observations.js';
import {describe, violations} from '../model/limits.js';
import {statisticsOf} from '../model/statistics.js';
import {cachedLimits} from './model-limits.js';
import type {Scene} from './scene.js';

/** What userspace-tests/lib/turn-log.c reports: for each turn, its task, its start, and that task's CPU time by then. */
export const turnLog = {order: numbers, starts: numbers, cpuTimes: numbers};
export type TurnLog = Record<keyof typeof turnLog, number[]>;

/** How many tasks take how many turns. `npm run false-alarms` measures the limits of each of these. */
export const samples = {
	one: {tasks: 1, turns: 100},
	three: {tasks: 3, turns: 300},
	many: {tasks: 120, turns: 1200},
	oneAndLoops: {tasks: 3, turns: 60},
	threeAndLoops: {tasks: 5, turns: 100},
	manyAndLoops: {tasks: 122, turns: 1200},
	threeLong: {tasks: 3, turns: 20_000},
	manyLong: {tasks: 120, turns: 6000},
} as const;

export type Sample = {tasks: number; turns: number};

/** Which of the model's limits an order of turns breaks. */
export const unfairness = async (scene: Scene, order: number[], {tasks, turns}: Sample): Promise<string[]> => {
	if (order.length < turns) {
		return [`only ${order.length} of ${turns} turns took place; then no other task got the CPU`];
	}

	const statistics = statisticsOf(order, tasks);
	scene.note(describe(statistics));
	return violations(statistics, await cachedLimits({tasks, turns, weights: scene.parameters.weights}));
};

export const assertFair = async (t: ExecutionContext, scene: Scene, order: number[], sample: Sample): Promise<void> => {
	scene.evidence.turns = {tasks: sample.tasks, order};
	assertNone(t, await unfairness(scene, order, sample));
};

/**
 * A turn must hold the CPU for a slice by the clock, and get no more than a slice of CPU time. Both hold
 * whether a class counts ticks or CPU time. A task picked twice in a row shows as a turn of two slices.
 */
export const assertSlices = (t: ExecutionContext, scene: Scene, log: TurnLog, {turns, slack = 0, of = () => true}: SliceOptions): void => {
	t.is(log.order.length, turns, `only ${log.order.length} of ${turns} turns took place; then no other task got the CPU`);
	const {slice} = scene.parameters;
	const lengths = turnLengths(log).filter(({task}) => of(task));
	const [held, used] = [lengths.map(turn => scene.ticks(turn.held)), lengths.map(turn => scene.ticks(turn.used))];
	scene.note(`${lengths.length} turns got ${Math.min(...used).toFixed(1)} to ${Math.max(...used).toFixed(1)} ticks of CPU time`);

	// A turn begins between two ticks, and a task logs it a little later.
	const tolerance = 1.5;
	t.true(lengths.length > 0, 'no task had two turns');
	assertWithin(t, 'the shortest turn, in ticks by the clock', Math.min(...held), slice - tolerance, Infinity);
	assertWithin(t, 'the longest turn, in ticks of CPU time', Math.max(...used), 0, slice + tolerance + (slack * slice));
	if (slack > 0) {
		assertWithin(t, 'the shortest turn, in ticks of CPU time', Math.min(...used), slice - tolerance - (slack * slice), Infinity);
	}
};

type SliceOptions = {
	turns: number;
	/** Beside a higher class, a class that counts ticks only samples CPU time. This is its error, as a share of the slice. */
	slack?: number;
	/** The tasks whose turns are judged. */
	of?: (task: number) => boolean;
};

// A turn's CPU time is known when its task has another.
const turnLengths = ({order, starts, cpuTimes}: TurnLog): Array<{task: number; held: number; used: number}> => order.flatMap((task, turn) => {
	const again = order.indexOf(task, turn + 1);
	const between = (values: number[], later: number): number => (values[later] ?? Number.NaN) - (values[turn] ?? Number.NaN);
	return again === -1 ? [] : [{task, held: between(starts, turn + 1), used: between(cpuTimes, again)}];
});

export const assertWithin = (t: ExecutionContext, what: string, value: number, lowest: number, highest: number): void => {
	const show = (figure: number): number => Number(figure.toFixed(4));
	const range = highest === Infinity ? `at least ${show(lowest)}` : `${show(lowest)} to ${show(highest)}`;
	assertNone(t, value >= lowest && value <= highest ? [] : [`${what} is ${show(value)}; it should be ${range}`]);
};

export const assertNone = (t: ExecutionContext, problems: string[]): void => {
	if (problems.length === 0) {
		t.pass();
	} else {
		t.fail(problems.join('\n'));
	}
};

/** For tables in which every row must hold. */
export const assertEach = <Row>(t: ExecutionContext, rows: Row[], should: string, holds: (row: Row) => boolean): void =>
	assertNone(t, rows.filter(row => !holds(row)).map(row => `${should}: ${JSON.stringify(row)}`));
