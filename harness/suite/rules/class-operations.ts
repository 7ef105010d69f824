import {needs, type GuestCase} from '../../test-case/definition.js';
import type {TestContext} from '../../test-case/context.js';
import {flag, number} from '../../guest/commands/observations.js';
import {operationsRule} from '../../rules.js';
import {assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';

type Trigger = Pick<GuestCase, 'machine' | 'needs'> & {
	/** The `act` option of userspace-tests/rules/class-operations.c. */
	act: string;
	what: string;
	/** The operations of the class that this action makes the core call. */
	operations: string;
	/** Records a reading from the value that the call returned, which is given in ticks. */
	read?: (context: TestContext, ticks: number) => void;
};

const onTwoCpus: Partial<Trigger> = {machine: 'two', needs: [needs.secondCpu]};

const triggers: Trigger[] = [
	{act: 'yield', what: 'sched_yield()', operations: 'yield_task'},
	{
		act: 'cputime',
		what: 'reading the CPU-time clock',
		operations: 'update_curr',
		read: (context, ticks) => context.recordReading('CPU time', ticks > 0 ? 'is accounted' : 'is not accounted'),
	},
	{
		act: 'interval',
		what: 'sched_rr_get_interval()',
		operations: 'get_rr_interval',
		read: (context, ticks) => context.recordReading('sched_rr_get_interval()', `gives ${ticks.toFixed(0)} ticks`),
	},
	{act: 'renice', what: 'renicing', operations: 'prio_changed, between dequeue_task and enqueue_task'},
	{act: 'policies', what: 'changes of policy', operations: 'switched_to, and set_next_task (2.6.34: set_curr_task)'},
	{act: 'offspring', what: 'fork, exec and exit', operations: 'enqueue_task for a new task, and dequeue_task'},
	{act: 'stop', what: 'SIGSTOP and SIGCONT', operations: 'dequeue_task and enqueue_task'},
	{act: 'inspect', what: "reading the scheduler's debug files", operations: 'its debug output'},
	{
		act: 'cgroup',
		what: 'moving cgroup',
		operations: 'dequeue_task, put_prev_task, enqueue_task and set_next_task',
		needs: [needs.cgroup('cpu')],
	},
	{
		act: 'affinity',
		what: 'moves and wake-ups on two CPUs',
		operations: 'set_cpus_allowed and select_task_rq',
		...onTwoCpus,
	},
	{
		act: 'hotplug',
		what: 'a CPU going offline',
		operations: 'the pick and dequeue_task, to empty a CPU',
		machine: 'two',
		needs: [needs.hotplug],
	},
];

const caseFor = ({act, what, operations, read, ...rest}: Trigger): GuestCase => ({
	rule: operationsRule,
	title: `the class loses no task through ${what}`,
	...rest,
	async run(t, context) {
		const {lost, answer} = await context.observe('class-operations', {act}, {lost: number, answer: number});
		assertRule(t, context, lost === 0, {
			seen: `${lost} of 3 loops did not get the CPU again`,
			cause: causes.starved(operations),
		});
		read?.(context, context.ticks(answer));
	},
});

const boostOperations = 'switched_to and prio_changed, for a priority boost';

/** Each test makes the core call some of the class's operations, to expose one that is missing or wrong. */
export const classOperationCases: GuestCase[] = [
	...triggers.map(trigger => caseFor(trigger)),
	{
		rule: operationsRule,
		title: 'the class gets a task back after a priority boost',
		needs: [needs.futexPi],
		async run(t, context) {
			const shape = {acquired: flag, ranBesideHog: flag, ranAlone: flag};
			const {acquired, ranBesideHog, ranAlone} = await context.observe('priority-boost', {waiter: 'fifo'}, shape);
			assertRule(t, context, acquired && ranAlone, {
				seen: 'the holder of the futex did not run',
				cause: causes.starved(boostOperations),
			});
			assertRule(t, context, !ranBesideHog, {
				seen: 'afterwards it ran beside a busy SCHED_OTHER task',
				cause: causes.fairAfterBoost,
			});
		},
	},
];
