import type {ExecutionContext} from 'ava';
import {
	describeStatistics,
	limitsFor,
	requeueingLimitsFor,
	violations,
	type Limits,
} from '../../model/fairness-limits.js';
import type {Scenario} from '../../model/simulate.js';
import {statisticsOf} from '../../model/statistics.js';
import type {TestContext} from '../../test-case/context.js';
import {assertRule} from './assertions.js';
import {causes} from './causes.js';
import {cachedModelResult} from './model-cache.js';
import type {Preemption} from './preemption.js';
import {longestWaitIn} from './turn-log.js';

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

/** What preemption does to a turn. With `perSlice`, the tasks are endless loops that were preempted so often. */
export type Preempted = {reading: Preemption; perSlice?: number};

const limitsOf = async (scenario: Scenario, {reading, perSlice}: Preempted): Promise<Limits> =>
	reading === 'requeues' && perSlice !== undefined
		? cachedModelResult(requeueingLimitsFor, scenario, perSlice)
		: cachedModelResult(limitsFor, scenario, reading !== 'pauses');

/** A sentence for each of the model's limits that an order of turns breaks. */
export const fairnessViolations = async (
	context: TestContext,
	order: number[],
	{tasks, turns}: Sample,
	preempted: Preempted = {reading: 'pauses'},
): Promise<string[]> => {
	if (order.length < turns) {
		return [`only ${order.length} of ${turns} turns took place; then no other task got the CPU`];
	}

	const statistics = statisticsOf(order, tasks);
	context.note(describeStatistics(statistics));
	return violations(statistics, await limitsOf({tasks, turns, weights: context.parameters.weights}, preempted));
};

export const assertFair = async (
	t: ExecutionContext,
	context: TestContext,
	order: number[],
	sample: Sample,
	preempted?: Preempted,
): Promise<void> => {
	context.evidence.turns = {tasks: sample.tasks, order};
	const problems = await fairnessViolations(context, order, sample, preempted);
	assertRule(t, context, problems.length === 0, {
		seen: problems.join('\n'),
		cause: causes.unfair,
		turn: longestWaitIn(order),
	});
};
