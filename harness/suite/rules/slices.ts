import {number} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertWithin} from '../judges/assertions.js';
import {assertSlices, turnLog} from '../judges/slices.js';

const turns = 30;

export const sliceCases: GuestCase[] = [
	...[2, 3].map((tasks): GuestCase => ({
		rule: 'T3',
		title: `each of ${tasks} endless loops loses the CPU after one slice`,
		async run(t, scene) {
			assertSlices(t, scene, await scene.observe('turns', {tasks, turns}, turnLog), {turns});
		},
	})),
	{
		rule: 'T3',
		title: 'a SCHED_OTHER task that wakes every tick neither refills a slice nor cuts it short',
		async run(t, scene) {
			const log = await scene.observe('turns', {tasks: 3, turns, waker: 1}, {...turnLog, wakeups: number});
			assertSlices(t, scene, log, {turns, slack: 0.05});
			assertWithin(
				t,
				'the number of wake-ups',
				log.wakeups,
				(turns - 1) * scene.parameters.slice * 0.9,
				Infinity,
			);
		},
	},
	{
		rule: 'T3',
		title: 'a task that renices itself in a loop gets one slice',
		async run(t, scene) {
			const log = await scene.observe(
				'turns',
				{tasks: 3, turns: 12, meddle: 'nice', by: 'self'},
				{...turnLog, meddled: number},
			);
			assertSlices(t, scene, log, {turns: 12});
			assertWithin(t, 'the number of calls', log.meddled, 12 * scene.parameters.slice, Infinity);
		},
	},
];
