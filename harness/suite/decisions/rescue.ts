import type {ExecutionContext} from 'ava';
import {flag, number, type Arguments} from '../../guest/observations.js';
import {needs, type GuestCase, type Need} from '../../case/case.js';
import {assertWithin} from '../judges/assertions.js';
import type {Scene} from '../../case/scene.js';

type Case = Omit<GuestCase, 'rule'>;

/** Who keeps the CPUs from the starved tasks, and whether those may use more than one. */
type Setting = {hog: 'other' | 'fifo' | 'aufair'; pinned: 0 | 1};

const besideHog: Setting = {hog: 'other', pinned: 1};
const unpinned: Setting = {hog: 'other', pinned: 0};
const besideRealTime: Setting = {hog: 'fifo', pinned: 1};
const inCrowd: Setting = {hog: 'aufair', pinned: 1};

const describe = ({hog, pinned}: Setting): string =>
	({
		other: pinned ? 'beside a SCHED_OTHER hog' : 'with a SCHED_OTHER hog on each of four CPUs',
		fifo: 'beside a SCHED_FIFO hog',
		aufair: 'behind 40 AUFAIR loops',
	})[hog];

/** D9 gives one task two seconds, and 120 five. */
const assertInTime = (t: ExecutionContext, scene: Scene, tasks: number, elapsed: number): void => {
	scene.note(`it took ${(elapsed / 1e9).toFixed(3)} s`);
	assertWithin(t, 'the time that it took, in seconds', elapsed / 1e9, 0, tasks > 1 ? 5 : 2);
};

const orders = {kill: 'SIGKILL ends', stop: 'SIGSTOP stops', freeze: 'the freezer freezes'};

const order = (name: keyof typeof orders, tasks: number, setting: Setting): Case => ({
	title: `${orders[name]} ${tasks === 1 ? 'a loop' : `${tasks} loops`} ${describe(setting)}`,
	machine: setting.pinned ? 'one' : 'four',
	needs: name === 'freeze' ? [needs.cgroup('freezer')] : [],
	async run(t, scene) {
		const shape = {obeyed: number, progress: number, elapsed: number};
		const {obeyed, progress, elapsed} = await scene.observe('orders', {order: name, tasks, ...setting}, shape);
		t.is(obeyed, tasks, `only ${obeyed} of ${tasks} tasks did`);
		t.is(progress, 0, 'their user code ran');
		assertInTime(t, scene, tasks, elapsed);
	},
});

const locks = {
	position: 'a mutex',
	inode: "an inode's lock",
	'address-space': 'an rwsem',
	hotplug: 'a per-CPU rwsem',
	rcu: 'an RCU read section',
	exit: 'a futex while it exits',
};

const needsOf: Partial<Record<keyof typeof locks, Need[]>> = {
	hotplug: [needs.percpuRwsem, needs.hotplug, needs.cgroup('freezer')],
	rcu: [needs.preempt, needs.cgroup('freezer')],
	exit: [needs.futexPi],
};

const contend = (lock: keyof typeof locks, waiters: number, setting: Setting): Case => {
	const who = ['a task that holds', 'a task that waits for'][waiters] ?? `${waiters} tasks that wait for`;
	return {
		title: `a SCHED_OTHER task gets past ${who} ${locks[lock]}, ${describe(setting)}`,
		machine: setting.pinned && lock !== 'hotplug' ? 'one' : 'four',
		needs: needsOf[lock] ?? [],
		async run(t, scene) {
			const shape = {served: flag, elapsed: number};
			const {served, elapsed} = await scene.observe('contend', {lock, waiters, ...setting}, shape);
			t.true(served, `it still waited after ${(elapsed / 1e9).toFixed(0)} s`);
			assertInTime(t, scene, waiters, elapsed);
		},
	};
};

const greed = (who: string, options: Arguments & {tasks: number}): Case => ({
	title: `a hog keeps 99% of the CPU beside ${who}, whose user code does not run`,
	async run(t, scene) {
		const shape = {hogUsed: number, elapsed: number, progress: number, policyChanges: number, dying: number};
		const {hogUsed, elapsed, dying, ...rest} = await scene.observe('greed', options, shape);
		scene.note(`it keeps ${((100 * hogUsed) / elapsed).toFixed(2)}%`);
		t.deepEqual(rest, {progress: 0, policyChanges: 0});
		assertWithin(t, 'its share of the CPU', hogUsed / elapsed, 0.99, 1.01);
		assertWithin(t, 'the time that they then take to die, in seconds', dying / 1e9, 0, options.tasks > 1 ? 5 : 2);
	},
});

const cases: Case[] = [
	...(['kill', 'stop', 'freeze'] as const).flatMap(name => [order(name, 1, besideHog), order(name, 120, besideHog)]),
	order('kill', 120, unpinned),
	order('kill', 1, besideRealTime),
	order('stop', 1, inCrowd),
	...(['position', 'inode', 'address-space'] as const).flatMap(lock => [
		contend(lock, 0, besideHog),
		contend(lock, 1, besideHog),
	]),
	contend('position', 120, besideHog),
	contend('inode', 120, unpinned),
	contend('inode', 120, inCrowd),
	contend('hotplug', 0, besideHog),
	contend('rcu', 0, besideHog),
	contend('exit', 0, besideHog),
	{
		title: `${describe(besideRealTime)}, the holder of a lock fares as a SCHED_OTHER task does`,
		async run(t, scene) {
			const secondsAs = async (policy: string): Promise<number> => {
				const options = {lock: 'inode', policy, ...besideRealTime};
				const {elapsed} = await scene.observe('contend', options, {elapsed: number});
				return elapsed / 1e9;
			};

			const [control, seconds] = [await secondsAs('other'), await secondsAs('aufair')];
			scene.note(`it took ${seconds.toFixed(2)} s, and ${control.toFixed(2)} s as SCHED_OTHER`);
			// The hog gives way once a second, so where in that second the wait begins is worth up to one.
			assertWithin(t, 'the time that it took, in seconds', seconds, 0, control + 1.2);
		},
	},
	{
		title: `the OOM killer ends a loop ${describe(besideHog)}`,
		async run(t, scene) {
			const {died, elapsed} = await scene.observe('oom', {}, {died: flag, elapsed: number});
			t.true(died, 'the victim did not die');
			assertInTime(t, scene, 1, elapsed);
		},
	},
	{
		title: `suspend's freezer test freezes 120 loops ${describe(besideHog)}`,
		needs: [needs.suspendTest],
		async run(t, scene) {
			const {error, elapsed} = await scene.observe('suspend', {tasks: 120}, {error: number, elapsed: number});
			t.is(error, 0, 'the kernel gave up');
			assertInTime(t, scene, 120, elapsed);
		},
	},
	greed('120 tasks that loop in system calls', {by: 'calls', tasks: 120}),
	greed('a task in an endless system call', {by: 'read', tasks: 1}),
	greed('20 tasks with endless signals', {by: 'signals', tasks: 20}),
];

export const rescueCases: GuestCase[] = cases.map(entry => ({
	...entry,
	rule: 'D9',
	needs: [needs.rescue, ...(entry.needs ?? [])],
}));
