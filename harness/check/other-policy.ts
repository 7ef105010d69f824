/** Tells another policy, such as round robin or a lottery, from AUFAIR with a mistake. */
import {ownCode, runDriver, type Event, type Played} from './driver.js';
import {picksIn, queueOf} from './experiments.js';
import type {Program} from './program.js';

const [trials, tasks, slices] = [24, 4, 24];

/**
 * Resolves to the evidence that weights decide who runs neither after an arrival nor after a turn. The queue is new in
 * each trial, so that mistakes in ageing and in wrapping round have no effect yet. A crash is no evidence.
 */
export const findOtherPolicy = async (program: Program, drawn: Played | undefined): Promise<string | undefined> => {
	const {weights, slice} = program.parameters;
	const weightOf = (rank: number): number => Math.floor((weights * (1 + (rank % tasks))) / (tasks + 2));
	const numbers = Array.from({length: weights < 12 ? 0 : trials}, (_, trial) => trial);
	const arrivals = numbers.map(trial =>
		Array.from({length: tasks}, (_, task) => weightOf(trial + task * (trial % 8 < 4 ? 1 : 3))),
	);
	const turn = (weight: number): Event => ({kind: 'ticks', ticks: slice, weight});
	// The weight of an event that draws nothing still seeds the numbers of a lottery.
	const start = (trial: number, queue: number[]): Event[] => [
		{kind: 'yield', weight: trial * weights},
		...queueOf(queue),
		{kind: 'resume'},
	];
	const rounds = Array.from({length: slices}, () => turn(0));
	const scenarios = [
		...arrivals.map((queue, trial) => [...start(trial, queue), ...rounds]),
		...numbers.map(trial => [...start(trial, Array<number>(tasks).fill(0)), turn(weights - 3), ...rounds]),
	];
	const runs = scenarios.map(events => ({events, mix: ownCode, withoutQueues: true}));
	const {played} = await runDriver(program, runs);
	const orders = played.map(({steps, isComplete}) => (isComplete ? picksIn(steps).map(({result}) => result) : []));
	if (orders.length === 0 || !orders.every(order => order.every(task => task >= 0) && new Set(order).size > 1)) {
		return undefined;
	}

	const histogram = drawn?.steps.at(-1)?.counts?.slice(0, weights) ?? [];
	if (histogram.length === weights && histogram.filter(Boolean).length === 1) {
		return 'All tasks get the same weight.';
	}

	const lowestWon = arrivals.filter((wanted, trial) => {
		// A faulty aufair_draw() may not give the wanted weights.
		const wakes = played[trial]?.steps.filter(({kind}) => kind === 'wake');
		const queue = wanted.map((weight, task) => wakes?.[task]?.draws[0]?.weight ?? weight);
		return queue[orders[trial]?.[0] ?? 0] === Math.min(...queue);
	}).length;
	// The task that has drawn a high weight must wait for as long as all others draw 0.
	const highestWaited = orders.slice(trials).filter(order => new Set(order.slice(2)).size < tasks).length;
	return Math.max(lowestWon, highestWaited) < 0.9 * trials
		? `The lowest weight won only ${lowestWon} of ${trials} picks from a new queue.`
		: undefined;
};
