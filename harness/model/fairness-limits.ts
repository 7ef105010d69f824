import {requeueingWays, simulateRequeueing} from './requeueing.js';
import {simulate, type Scenario} from './simulate.js';
import {statisticsOf, type Statistics} from './statistics.js';

export type Limits = Record<keyof Statistics, [lowest: number, highest: number]>;

const runs = 1000;

/**
 * Each limit is the range of 1,000 runs of the model, widened on both sides by half its width,
 * and by at least one turn for the counts. docs/judging.md gives the measured false-alarm rate.
 *
 * `loose` is for a solution in which preemption ends a turn. There kernel threads add turns that the model does not
 * have, and a task that loses one before it has logged it seems to wait twice.
 */
export const limitsFor = (scenario: Scenario, loose = false): Limits =>
	limitsFrom([...simulate(scenario, runs, 1)], scenario, {widening: loose ? 2 : 0.5, limitsLongestWait: !loose});

/** The limits for endless loops in a solution in which a preempted task waits again, in whichever way. */
export const requeueingLimitsFor = (scenario: Scenario, preemptionsPerSlice: number): Limits => {
	const orders = requeueingWays.flatMap(way =>
		Array.from({length: runs}, (_, seed) => simulateRequeueing(scenario, {way, preemptionsPerSlice}, seed)),
	);
	return limitsFrom(orders, scenario, {widening: 0.5, limitsLongestWait: false});
};

type Strictness = {widening: number; limitsLongestWait: boolean};

const limitsFrom = (orders: number[][], scenario: Scenario, {widening, limitsLongestWait}: Strictness): Limits => {
	const samples = orders.map(order => statisticsOf(order, scenario.tasks));
	const range = (name: keyof Statistics, minMargin: number): [number, number] => {
		const values = samples.map(sample => sample[name]);
		const [lowest, highest] = [Math.min(...values), Math.max(...values)];
		const margin = Math.max(minMargin, (highest - lowest) * widening);
		return [lowest - margin, highest + margin];
	};

	// Shares cannot be too equal, nor waits too short. Only the spread of waits is limited on both sides.
	return {
		fairness: [range('fairness', 0)[0], 1],
		fewestTurns: [Math.max(1, Math.floor(range('fewestTurns', 1)[0])), scenario.turns],
		longestWait: [0, limitsLongestWait ? Math.ceil(range('longestWait', 1)[1]) : scenario.turns],
		waitSpread: range('waitSpread', 0),
	};
};

/** A sentence for each statistic that is outside its limits. */
export const violations = (statistics: Statistics, limits: Limits): string[] =>
	(Object.keys(labels) as Array<keyof Statistics>)
		.filter(name => !(statistics[name] >= limits[name][0] && statistics[name] <= limits[name][1]))
		.map(name => {
			const range = limits[name].map(value => rounded(value)).join(' to ');
			return `${labels[name]} is ${rounded(statistics[name])}; the model allows ${range}`;
		});

export const describeStatistics = (statistics: Statistics): string =>
	(Object.keys(labels) as Array<keyof Statistics>)
		.map(name => `${labels[name]} ${rounded(statistics[name])}`)
		.join(', ');

const labels: Record<keyof Statistics, string> = {
	fairness: "Jain's index",
	fewestTurns: 'fewest turns',
	longestWait: 'longest wait',
	waitSpread: 'spread of waits',
};

const rounded = (value: number): number => Number(value.toFixed(3));
