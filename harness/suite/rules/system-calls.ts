import {constants} from 'node:os';
import type {GuestCase} from '../../test-case/definition.js';
import {number, rows, text} from '../../guest/commands/observations.js';
import {assertWithin, assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';

const {EINVAL, EPERM, ESRCH} = constants.errno;
const schedOther = 0;

export const systemCallCases: GuestCase[] = [
	{
		rule: 'S2',
		title: "a task enters and leaves the class, by its own call or another task's",
		async run(t, context) {
			const shape = {who: text, enter: number, inside: number, leave: number, outside: number};
			const {trips} = await context.observe('syscalls', {}, {trips: rows(shape)});
			const trip = {enter: 0, inside: context.parameters.policy, leave: 0, outside: schedOther};
			context.setCause(causes.badCall);
			t.deepEqual(trips, [
				{who: 'itself', ...trip},
				{who: 'another task', ...trip},
			]);
		},
	},
	{
		rule: 'S2',
		title: 'bad calls get EINVAL, EPERM and ESRCH',
		async run(t, context) {
			const required = {pidNegative: number, noParameter: number, noSuchTask: number};
			const optional = {priorityNegative: number, nextPolicy: number, foreignTask: number};
			const {priorityNegative, nextPolicy, foreignTask, ...seen} = await context.observe(
				'syscalls',
				{},
				{...required, ...optional},
			);
			context.setCause(causes.badCall);
			t.deepEqual(seen, {pidNegative: EINVAL, noParameter: EINVAL, noSuchTask: ESRCH});
			if (context.strict) {
				t.deepEqual(
					{priorityNegative, nextPolicy, foreignTask},
					{priorityNegative: EINVAL, nextPolicy: EINVAL, foreignTask: EPERM},
				);
			}

			const calls = {
				'a negative priority': priorityNegative,
				'the policy number after AUFAIR': nextPolicy,
				"another user's task": foreignTask,
			};
			for (const [what] of Object.entries(calls).filter(([, error]) => error === 0)) {
				context.remark(`sched_setscheduler() accepts ${what}.`);
			}
		},
	},
	{
		rule: 'R1',
		title: '5,000 tasks that are ready at once all get turns',
		async run(t, context) {
			const {ready, served} = await context.observe(
				'many-threads',
				{tasks: 5000, yields: Number(context.strict)},
				{ready: number, served: number},
			);
			assertRule(t, context, served === 5000, {seen: `only ${served} of them did`, cause: causes.lostAmongMany});
			assertWithin(t, 'the number of ready tasks', ready, 5000, Infinity);
		},
	},
];
