import {flag, number, rows, text} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertEach} from '../judges/assertions.js';

const attempt = {from: text, to: text, state: text};
const outcome = {error: number, took: flag, ran: flag, witnessed: number, besideHog: number};
const boost = {acquired: flag, heldAt: number, ranBesideHog: flag, ranAlone: flag, policy: number};

/** Tests of tasks that move between AUFAIR and other classes. */
export const classCases: GuestCase[] = [
	...['setscheduler', 'setattr'].map((call): GuestCase => ({
		rule: 'Policies',
		title: `sched_${call}() switches to and from every policy, running, preempted, waiting and asleep`,
		needs: call === 'setattr' ? [needs.setattr] : [],
		async run(t, context) {
			const {switches} = await context.observe(
				'policy-changes',
				{call},
				{switches: rows({...attempt, ...outcome})},
			);
			context.note(`${switches.length} switches`);
			t.is(switches.length, 7 * (call === 'setattr' ? 6 : 5));
			assertEach(
				t,
				switches,
				'should succeed, and the task go on',
				({error, took, ran}) => error === 0 && took && ran,
			);
			assertEach(
				t,
				switches.filter(({to}) => to === 'aufair'),
				'should rank below SCHED_OTHER',
				({besideHog}) => besideHog === 0,
			);
			// A deadline task leaves the CPU to others when its budget is spent.
			assertEach(
				t,
				switches.filter(({to}) => to !== 'aufair' && to !== 'deadline'),
				'should rank above AUFAIR',
				({witnessed}) => witnessed === 0,
			);
		},
	})),
	{
		rule: 'Locks',
		title: 'a real-time waiter boosts the holder of a priority-inheritance futex, which then returns to AUFAIR',
		needs: [needs.futexPi],
		async run(t, context) {
			// /proc shows the real-time priority 1 as -2.
			t.deepEqual(await context.observe('priority-boost', {waiter: 'fifo'}, boost), {
				acquired: true,
				heldAt: -2,
				ranBesideHog: false,
				ranAlone: true,
				policy: context.parameters.policy,
			});
		},
	},
	{
		rule: 'Locks',
		title: 'a SCHED_OTHER waiter does not boost the holder, and waits as long as that starves',
		needs: [needs.futexPi],
		async run(t, context) {
			t.like(await context.observe('priority-boost', {waiter: 'other'}, boost), {
				acquired: false,
				ranBesideHog: false,
				ranAlone: true,
			});
		},
	},
	...Object.entries({signal: 'SIGSTOP and SIGCONT halt and resume', freezer: 'the freezer halts and resumes'}).map(
		([by, title]): GuestCase => ({
			rule: 'Signals',
			title: `${title} running and waiting tasks, and SIGKILL ends them`,
			needs: by === 'freezer' ? [needs.cgroup('freezer')] : [],
			async run(t, context) {
				const seen = await context.observe(
					'stop-continue',
					{by},
					{halted: flag, ranHalted: number, ranAfter: number, died: number},
				);
				t.deepEqual(seen, {halted: true, ranHalted: 0, ranAfter: 3, died: 3});
			},
		}),
	),
	{
		rule: 'Signals',
		title: "suspend's freezer test freezes 120 loops and the hog that starves them",
		needs: [needs.suspendTest],
		async run(t, context) {
			t.deepEqual(await context.observe('suspend', {tasks: 120}, {error: number}), {error: 0});
		},
	},
];
