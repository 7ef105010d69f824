import type {ExecutionContext} from 'ava';
import {sum} from 'simple-statistics';
import {needs, type GuestCase} from '../../test-case/definition.js';
import type {TestContext} from '../../test-case/context.js';
import {number} from '../../guest/commands/observations.js';
import {fitMistakes, type Observed} from '../../model/fit-mistakes.js';
import {assertRule} from '../judges/assertions.js';
import {causes, orderCause} from '../judges/causes.js';
import {
	longSamples,
	describeOrderMismatch,
	rightVariants,
	twoCpuSample,
	yieldSamples,
	yieldTolerance,
} from '../judges/order.js';
import {assertComplete, longestWaitIn, turnLog} from '../judges/turn-log.js';

const judgeOrder = async (
	t: ExecutionContext,
	context: TestContext,
	observed: Observed[],
	how: keyof typeof rightVariants,
): Promise<void> => {
	// The report's timeline shows the last sample, with the message's first line as caption. So that sample goes first.
	const problems = [];
	for (const sample of observed.toReversed()) {
		problems.push(await describeOrderMismatch(sample, rightVariants[how], how === 'yielding' ? yieldTolerance : 1));
	}

	const seen = problems.filter(Boolean).join('\n');
	const {scenario, order = []} = observed.at(-1) ?? {};
	const total = sum(observed.map(sample => sample.order.length));
	context.evidence.turns = {tasks: scenario?.tasks ?? 0, order, total};
	const cause = orderCause(seen === '' ? [] : fitMistakes(observed), how);
	assertRule(t, context, seen === '', {
		seen,
		cause,
		turn: problems[0] === undefined ? undefined : longestWaitIn(order),
	});
};

export const orderCases: GuestCase[] = [
	{
		rule: 'R5',
		title: 'in 100,000 turns of tasks that block, the waits are those that R2, R3, R5 and R6 give',
		async run(t, context) {
			context.evidence.alsoChecks = ['R2', 'R6'];
			const observed = [];
			for (const sample of longSamples) {
				const log = await context.observe('blocking', {call: 'futex', ...sample}, {...turnLog, ended: number});
				assertComplete(t, context, log, sample.turns);
				const seen = `${sample.tasks - log.ended} of ${sample.tasks} tasks were woken and never ran`;
				assertRule(t, context, log.ended === sample.tasks, {seen, cause: causes.lostTask});
				observed.push({scenario: {...sample, weights: context.parameters.weights}, order: log.order});
			}

			await judgeOrder(t, context, observed, 'blocking');
		},
	},
	{
		rule: 'R3',
		title: 'sched_yield() does nothing, or ends the turn and brings a new weight',
		async run(t, context) {
			const observed = [];
			for (const sample of yieldSamples) {
				const log = await context.observe('turns', {...sample, end: 'yield'}, turnLog);
				assertComplete(t, context, log, sample.turns);
				const changes = log.order.filter((task, turn) => task !== log.order[turn - 1]).length;
				// A yield takes far less than a tick, so this few changes of task come from expired slices alone.
				if (changes < sample.turns / Math.min(50, context.parameters.slice * 4)) {
					context.recordReading('sched_yield()', 'does nothing');
					return;
				}

				observed.push({scenario: {...sample, weights: context.parameters.weights}, order: log.order});
			}

			context.recordReading('sched_yield()', 'ends the turn');
			await judgeOrder(t, context, observed, 'yielding');
		},
	},
	{
		rule: 'R5',
		title: 'with tasks that block on two CPUs at once, the waits are still those of the rules',
		machine: 'two',
		needs: [needs.secondCpu],
		async run(t, context) {
			const log = await context.observe('blocking', {call: 'futex', both: 1, ...twoCpuSample}, turnLog);
			assertComplete(t, context, log, twoCpuSample.turns);
			const scenario = {...twoCpuSample, weights: context.parameters.weights};
			const seen = await describeOrderMismatch({scenario, order: log.order}, rightVariants.blocking);
			assertRule(t, context, seen === undefined, {seen: seen ?? '', cause: causes.sharedQueue});
		},
	},
];
