import {constants} from 'node:os';
import {number, rows, text} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertWithin} from '../judges/assertions.js';

const {EINVAL, EPERM, ESRCH} = constants.errno;
const schedOther = 0;

export const interfaceCases: GuestCase[] = [
	{
		rule: 'S2',
		title: "a task enters and leaves the class, by its own call or another task's",
		async run(t, scene) {
			const {trips} = await scene.observe(
				'syscalls',
				{},
				{trips: rows({who: text, enter: number, inside: number, leave: number, outside: number})},
			);
			const trip = {enter: 0, inside: scene.parameters.policy, leave: 0, outside: schedOther};
			t.deepEqual(trips, [
				{who: 'itself', ...trip},
				{who: 'another task', ...trip},
			]);
		},
	},
	{
		rule: 'S2',
		title: 'bad calls get EINVAL, EPERM and ESRCH',
		async run(t, scene) {
			const shape = {
				priorityNegative: number,
				pidNegative: number,
				noParameter: number,
				nextPolicy: number,
				foreignTask: number,
				noSuchTask: number,
			};
			t.deepEqual(await scene.observe('syscalls', {}, shape), {
				priorityNegative: EINVAL,
				pidNegative: EINVAL,
				noParameter: EINVAL,
				nextPolicy: EINVAL,
				foreignTask: EPERM,
				noSuchTask: ESRCH,
			});
		},
	},
	{
		rule: 'R7',
		title: 'sched_rr_get_interval() gives one slice',
		async run(t, scene) {
			const {trips} = await scene.observe('syscalls', {}, {trips: rows({interval: number})});
			for (const {interval} of trips) {
				assertWithin(
					t,
					'the interval, in ticks',
					scene.ticks(interval),
					scene.parameters.slice - 0.5,
					scene.parameters.slice + 0.5,
				);
			}
		},
	},
	{
		rule: 'R1',
		title: '5,000 tasks that are ready at once all get turns',
		async run(t, scene) {
			const {ready, served} = await scene.observe('crowd', {tasks: 5000}, {ready: number, served: number});
			assertWithin(t, 'the number of ready tasks', ready, 5000, Infinity);
			t.is(served, 5000);
		},
	},
];
