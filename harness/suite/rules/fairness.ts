import type {ExecutionContext} from 'ava';
import {flag, number} from '../../guest/commands/observations.js';
import type {GuestCase} from '../../test-case/definition.js';
import {assertWithin, assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';
import {assertFair, samples, fairnessViolations} from '../judges/fairness.js';
import {preemptionOf, preemptionsPerSlice} from '../judges/preemption.js';
import {judgeSlices} from '../judges/slices.js';
import {assertComplete, turnLog} from '../judges/turn-log.js';
import type {TestContext} from '../../test-case/context.js';

/** Asserts that the CPU idles when no task is ready (R4). */
export const assertIdles = async (
	t: ExecutionContext,
	context: TestContext,
	call: string,
	tasks: number,
): Promise<void> => {
	context.evidence.alsoChecks = ['R4'];
	const {idle, quiet, used} = await context.observe(
		'idle-cpu',
		{call, tasks},
		{idle: number, quiet: number, used: number},
	);
	assertRule(t, context, used === 0, {seen: 'a blocked task got CPU time', cause: causes.neverIdle});
	// /proc/stat counts in hundredths of a second, and lags by a tick.
	const seen = `the CPU idled for ${((100 * idle) / quiet).toFixed(0)}% of the time, and should for 70% or more`;
	assertRule(t, context, idle / quiet >= 0.7, {seen, cause: causes.neverIdle});
};

export const fairnessCases: GuestCase[] = [
	...[samples.many, samples.three].map((sample): GuestCase => ({
		rule: 'T1',
		title: `${sample.tasks} endless loops share the CPU as the model does`,
		async run(t, context) {
			const reading = await preemptionOf(context);
			const log = await context.observe('turns', sample, turnLog);
			assertComplete(t, context, log, sample.turns);
			await assertFair(t, context, log.order, sample, {reading, perSlice: preemptionsPerSlice(context, log)});
			judgeSlices(t, context, log, sample);
		},
	})),
	{
		rule: 'T1',
		title: '1 endless loop keeps the CPU, slice after slice',
		async run(t, context) {
			const shape = {used: number, spun: number, elapsed: number, stillRuns: flag};
			const {used, spun, elapsed, stillRuns} = await context.observe('single-loop', {}, shape);
			const percent = ((100 * spun) / elapsed).toFixed(0);
			const seen = `it ran for about ${percent}% of five slices, and ${stillRuns ? 'went on' : 'then stopped'}`;
			assertRule(t, context, stillRuns && spun > 0.8 * elapsed, {seen, cause: causes.lostAlone});
			if (context.strict) {
				assertWithin(t, 'its share of the CPU', used / elapsed, 0.98, 1.01);
			}
		},
	},
	{rule: 'T1', title: 'with 0 tasks, the CPU idles', run: async (t, context) => assertIdles(t, context, 'pipe', 0)},
];

/** This tests the judge and not the kernel, so it is no part of the exercise. */
export const fairnessJudgeCases: GuestCase[] = [
	{
		rule: 'T1',
		title: 'SCHED_RR, judged the same way, fails',
		async run(t, context) {
			const {order} = await context.observe('turns', {...samples.three, policy: 'rr', end: 'yield'}, turnLog);
			context.evidence.turns = {tasks: samples.three.tasks, order};
			t.regex((await fairnessViolations(context, order, samples.three)).join('\n'), /^spread of waits is 0;/);
		},
	},
];
