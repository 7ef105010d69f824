import type {ExecutionContext} from 'ava';
import {describe, limitsFor, violations} from '../../model/fairness-limits.js';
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

/** A sentence for each of the model's limits that an order of turns breaks. */
export const fairnessViolations = async (
	context: TestContext,
	order: number[],
	{tasks, turns}: Sample,
	preemption: Preemption = 'pauses',
): Promise<string[]> => {
	if (order.length < turns) {
		return [`only ${order.length} of ${turns} turns took place; then no other task got the CPU`];
	}

	const statistics = statisticsOf(order, tasks);
	context.note(describe(statistics));
	return violations(
		statistics,
		await cachedModelResult(
			limitsFor,
			{tasks, turns, weights: context.parameters.weights},
			preemption !== 'pauses',
		),
	);
};

export const assertFair = async (
	t: ExecutionContext,
	context: TestContext,
	order: number[],
	sample: Sample,
	preemption?: Preemption,
): Promise<void> => {
	context.evidence.turns = {tasks: sample.tasks, order};
	const problems = await fairnessViolations(context, order, sample, preemption);
	assertRule(t, context, problems.length === 0, {
		seen: problems.join('\n'),
		cause: causes.unfair,
		turn: longestWaitIn(order),
	});
};
