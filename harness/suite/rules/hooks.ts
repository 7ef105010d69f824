import {needs, type GuestCase} from '../../case/case.js';
import type {Scene} from '../../case/scene.js';
import {flag, number} from '../../guest/observations.js';
import {demand} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';

type Provocation = Pick<GuestCase, 'machine' | 'needs'> & {
	/** For userspace-tests/provoke.c. */
	act: string;
	what: string;
	/** The operations of the class that it is there to call. */
	hooks: string;
	/** Makes a reading of what the call answered, in ticks. */
	read?: (scene: Scene, ticks: number) => void;
};

const onTwoCpus: Partial<Provocation> = {machine: 'two', needs: [needs.secondCpu]};

const provocations: Provocation[] = [
	{act: 'yield', what: 'sched_yield()', hooks: 'yield_task'},
	{
		act: 'cputime',
		what: 'reading the CPU-time clock',
		hooks: 'update_curr',
		read: (scene, ticks) => scene.reading('CPU time', ticks > 0 ? 'is accounted' : 'is not accounted'),
	},
	{
		act: 'interval',
		what: 'sched_rr_get_interval()',
		hooks: 'get_rr_interval',
		read: (scene, ticks) => scene.reading('sched_rr_get_interval()', `gives ${ticks.toFixed(0)} ticks`),
	},
	{act: 'renice', what: 'renicing', hooks: 'prio_changed, between dequeue_task and enqueue_task'},
	{act: 'policies', what: 'changes of policy', hooks: 'switched_to, and set_next_task (2.6.34: set_curr_task)'},
	{act: 'offspring', what: 'fork, exec and exit', hooks: 'enqueue_task for a new task, and dequeue_task'},
	{act: 'stop', what: 'SIGSTOP and SIGCONT', hooks: 'dequeue_task and enqueue_task'},
	{act: 'inspect', what: "reading the scheduler's debug files", hooks: 'its debug output'},
	{
		act: 'cgroup',
		what: 'moving cgroup',
		hooks: 'dequeue_task, put_prev_task, enqueue_task and set_next_task',
		needs: [needs.cgroup('cpu')],
	},
	{
		act: 'affinity',
		what: 'moves and wake-ups on two CPUs',
		hooks: 'set_cpus_allowed and select_task_rq',
		...onTwoCpus,
	},
	{
		act: 'hotplug',
		what: 'a CPU going offline',
		hooks: 'the pick and dequeue_task, to empty a CPU',
		machine: 'two',
		needs: [needs.hotplug],
	},
];

const provoke = ({act, what, hooks, read, ...rest}: Provocation): GuestCase => ({
	rule: 'S1',
	title: `the class loses no task through ${what}`,
	...rest,
	async run(t, scene) {
		const {lost, answer} = await scene.observe('provoke', {act}, {lost: number, answer: number});
		demand(t, scene, lost === 0, {
			seen: `${lost} of 3 loops did not get the CPU again`,
			cause: causes.starved(hooks),
		});
		read?.(scene, scene.ticks(answer));
	},
});

const boostHooks = 'switched_to and prio_changed, for a priority boost';

/** Each makes the core call some of the class's operations, so that one that is missing or wrong shows. */
export const hookCases: GuestCase[] = [
	...provocations.map(provocation => provoke(provocation)),
	{
		rule: 'S1',
		title: 'the class gets a task back after a priority boost',
		needs: [needs.futexPi],
		async run(t, scene) {
			const shape = {acquired: flag, ranBesideHog: flag, ranAlone: flag};
			const {acquired, ranBesideHog, ranAlone} = await scene.observe('boost', {waiter: 'fifo'}, shape);
			demand(t, scene, acquired && ranAlone, {
				seen: 'the holder of the futex did not run',
				cause: causes.starved(boostHooks),
			});
			demand(t, scene, !ranBesideHog, {
				seen: 'afterwards it ran beside a busy SCHED_OTHER task',
				cause: causes.fairAfterBoost,
			});
		},
	},
];
