import type {ExecutionContext} from 'ava';
import {flag, number} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertWithin} from '../judges/assertions.js';
import {assertFair, samples, unfairness} from '../judges/fairness.js';
import {assertSlices, turnLog} from '../judges/slices.js';
import type {Scene} from '../../case/scene.js';

/** R4: with no ready task, the CPU idles. */
export const assertIdles = async (t: ExecutionContext, scene: Scene, call: string, tasks: number): Promise<void> => {
	const {idle, quiet, used} = await scene.observe('idle', {call, tasks}, {idle: number, quiet: number, used: number});
	t.is(used, 0, 'a blocked task got CPU time');
	// /proc/stat counts in hundredths of a second, and lags by a tick.
	assertWithin(t, 'the share of idle time', idle / quiet, 0.7, Infinity);
};

export const fairnessCases: GuestCase[] = [
	...[samples.many, samples.three].map((sample): GuestCase => ({
		rule: 'T1',
		title: `${sample.tasks} endless loops share the CPU as the model does`,
		async run(t, scene) {
			const log = await scene.observe('turns', sample, turnLog);
			await assertFair(t, scene, log.order, sample);
			assertSlices(t, scene, log, sample);
		},
	})),
	{
		rule: 'T1',
		title: '1 endless loop keeps the CPU, slice after slice',
		async run(t, scene) {
			const {used, elapsed, stillRuns} = await scene.observe(
				'alone',
				{},
				{used: number, elapsed: number, stillRuns: flag},
			);
			assertWithin(t, 'its share of the CPU', used / elapsed, 0.98, 1.01);
			t.true(stillRuns);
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
