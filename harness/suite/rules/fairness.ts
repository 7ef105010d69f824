import type {ExecutionContext} from 'ava';
import {flag, number} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertWithin, demand} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';
import {assertFair, samples, unfairness} from '../judges/fairness.js';
import {preemptionOf} from '../judges/preemption.js';
import {judgeSlices} from '../judges/slices.js';
import {assertComplete, turnLog} from '../judges/turn-log.js';
import type {Scene} from '../../case/scene.js';

/** R4: with no ready task, the CPU idles. */
export const assertIdles = async (t: ExecutionContext, scene: Scene, call: string, tasks: number): Promise<void> => {
	const {idle, quiet, used} = await scene.observe('idle', {call, tasks}, {idle: number, quiet: number, used: number});
	demand(t, scene, used === 0, {seen: 'a blocked task got CPU time', cause: causes.neverIdle});
	// /proc/stat counts in hundredths of a second, and lags by a tick.
	const seen = `the CPU idled for ${((100 * idle) / quiet).toFixed(0)}% of the time, and should for 70% or more`;
	demand(t, scene, idle / quiet >= 0.7, {seen, cause: causes.neverIdle});
};

export const fairnessCases: GuestCase[] = [
	...[samples.many, samples.three].map((sample): GuestCase => ({
		rule: 'T1',
		title: `${sample.tasks} endless loops share the CPU as the model does`,
		async run(t, scene) {
			const preemption = await preemptionOf(scene);
			const log = await scene.observe('turns', sample, turnLog);
			assertComplete(t, scene, log, sample.turns);
			await assertFair(t, scene, log.order, sample, preemption);
			judgeSlices(t, scene, log, sample);
		},
	})),
	{
		rule: 'T1',
		title: '1 endless loop keeps the CPU, slice after slice',
		async run(t, scene) {
			const shape = {used: number, spun: number, elapsed: number, stillRuns: flag};
			const {used, spun, elapsed, stillRuns} = await scene.observe('alone', {}, shape);
			const percent = ((100 * spun) / elapsed).toFixed(0);
			const seen = `it ran for about ${percent}% of five slices, and ${stillRuns ? 'went on' : 'then stopped'}`;
			demand(t, scene, stillRuns && spun > 0.8 * elapsed, {seen, cause: causes.lostAlone});
			if (scene.strict) {
				assertWithin(t, 'its share of the CPU', used / elapsed, 0.98, 1.01);
			}
		},
	},
	{rule: 'T1', title: 'with 0 tasks, the CPU idles', run: async (t, scene) => assertIdles(t, scene, 'pipe', 0)},
	{
		rule: 'T1',
		title: 'SCHED_RR, judged the same way, fails',
		async run(t, scene) {
			const {order} = await scene.observe('turns', {...samples.three, policy: 'rr', end: 'yield'}, turnLog);
			scene.evidence.turns = {tasks: samples.three.tasks, order};
			t.regex((await unfairness(scene, order, samples.three)).join('\n'), /^spread of waits is 0;/);
		},
	},
];
