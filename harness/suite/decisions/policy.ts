import {constants} from 'node:os';
import {flag, number, rows, text} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertEach, assertWithin} from '../judges/assertions.js';
import {assertFair, samples} from '../judges/fairness.js';
import {assertSlices} from '../judges/slices.js';
import {turnLog} from '../judges/turn-log.js';

const {EINVAL, EPERM} = constants.errno;

export const policyCases: GuestCase[] = [
	{
		rule: 'R7',
		title: 'sched_rr_get_interval() gives one slice',
		async run(t, context) {
			const {trips} = await context.observe('syscalls', {}, {trips: rows({interval: number})});
			const {slice} = context.parameters;
			for (const {interval} of trips) {
				assertWithin(t, 'the interval, in ticks', context.ticks(interval), slice - 0.5, slice + 0.5);
			}
		},
	},
	{
		rule: 'D7',
		title: 'the only priority is 0',
		async run(t, context) {
			const seen = await context.observe(
				'syscalls',
				{},
				{lowest: number, highest: number, priorityOne: number, trips: rows({priority: number})},
			);
			t.deepEqual(seen, {lowest: 0, highest: 0, priorityOne: EINVAL, trips: [{priority: 0}, {priority: 0}]});
		},
	},
	{
		rule: 'D7',
		title: 'anyone may enter the class, and leaving it needs privilege',
		async run(t, context) {
			const allowed = {userEnters: 0, userFromIdle: 0, userStays: 0};
			const expected = {...allowed, userLeaves: EPERM, userToIdle: EPERM, userToFifo: EPERM};
			const shape = Object.fromEntries(Object.keys(expected).map(name => [name, number]));
			t.deepEqual(await context.observe('syscalls', {}, shape), expected);
		},
	},
	{
		rule: 'D7',
		title: 'nice changes neither the number of turns nor their length',
		async run(t, context) {
			const {order} = await context.observe('turns', {...samples.manyLong, end: 'yield', nice: 'mixed'}, turnLog);
			await assertFair(t, context, order, samples.manyLong);
			assertSlices(t, context, await context.observe('turns', {tasks: 2, turns: 10, nice: 'mixed'}, turnLog), {
				turns: 10,
			});
		},
	},
	{
		rule: 'D7',
		title: 'fork, threads and exec stay in the class, and SCHED_RESET_ON_FORK resets only nice',
		async run(t, context) {
			const {heirs} = await context.observe(
				'inherit',
				{},
				{heirs: rows({how: text, policy: number, nice: number, alone: number, besideHog: number})},
			);
			t.deepEqual(
				heirs.map(({how}) => how),
				['fork', 'thread', 'exec', 'reset'],
			);
			assertEach(
				t,
				heirs,
				'should have the policy, and nice 0',
				({policy, nice}) => policy === context.parameters.policy && nice === 0,
			);
			assertEach(
				t,
				heirs,
				'should run alone, and not beside a SCHED_OTHER hog',
				({alone, besideHog}) => alone > 0 && besideHog === 0,
			);
		},
	},
	{
		rule: 'D8',
		title: 'without the rescue, a killed task stays beside a hog, and dies when it is made SCHED_OTHER',
		needs: [needs.noRescue],
		async run(t, context) {
			const seen = await context.observe(
				'hog',
				{kill: 1},
				{diedStarving: flag, diedAsOther: flag, resumed: number},
			);
			t.deepEqual(seen, {diedStarving: false, diedAsOther: true, resumed: 2});
		},
	},
];
