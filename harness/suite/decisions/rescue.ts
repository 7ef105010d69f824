import type {ExecutionContext} from 'ava';
import {mean, median, sum} from 'simple-statistics';
import {flag, number, rows, type ProgramArguments} from '../../guest/commands/observations.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';
import {maxWait} from '../judges/idle-comparison.js';
import type {TestContext} from '../../test-case/context.js';

type Case = Omit<GuestCase, 'rule'>;

/** The policy of the hogs that starve the tasks under test, and whether those tasks are pinned to one CPU. */
type Setting = {hog: 'other' | 'fifo' | 'aufair'; pinned: 0 | 1};

const besideHog: Setting = {hog: 'other', pinned: 1};
const unpinned: Setting = {hog: 'other', pinned: 0};
const besideRealTime: Setting = {hog: 'fifo', pinned: 1};
const behindManyLoops: Setting = {hog: 'aufair', pinned: 1};

const describe = ({hog, pinned}: Setting): string =>
	({
		other: pinned ? 'beside a SCHED_OTHER hog' : 'with a SCHED_OTHER hog on each of four CPUs',
		fifo: 'beside a SCHED_FIFO hog',
		aufair: 'behind 40 AUFAIR loops',
	})[hog];

/** The time limit in seconds. The rescue (D9) may take two seconds for one task, and five for 120. */
const limitFor = (tasks: number): number => (tasks > 1 ? 5 : 2);

const assertInTime = (t: ExecutionContext, context: TestContext, elapsed: number, limit: number): void => {
	context.note(`it took ${(elapsed / 1e9).toFixed(3)} s`);
	assertWithin(t, 'the time that it took, in seconds', elapsed / 1e9, 0, limit);
};

/**
 * Returns `limit`, unless the same work also takes longer than that as SCHED_IDLE, whose weight may give a task too
 * little CPU time. The limit then follows from the time as SCHED_IDLE.
 */
const limitBy = async (
	context: TestContext,
	elapsed: number,
	limit: number,
	asIdle: () => Promise<number>,
): Promise<number> => {
	const control = elapsed / 1e9 > limit ? (await asIdle()) / 1e9 : 0;
	if (control <= limit) {
		return limit;
	}

	context.note(`it takes ${control.toFixed(3)} s as SCHED_IDLE`);
	return maxWait(control);
};

const actions = {kill: 'SIGKILL ends', stop: 'SIGSTOP stops', freeze: 'the freezer freezes'};

const actionCase = (name: keyof typeof actions, tasks: number, setting: Setting): Case => ({
	title: `${actions[name]} ${tasks === 1 ? 'a loop' : `${tasks} loops`} ${describe(setting)}`,
	machine: setting.pinned ? 'one' : 'four',
	needs: name === 'freeze' ? [needs.cgroup('freezer')] : [],
	async run(t, context) {
		const shape = {obeyed: number, progress: number, elapsed: number};
		const options = {order: name, tasks, ...setting};
		const {obeyed, progress, elapsed} = await context.observe('kill-stop-freeze', options, shape);
		t.is(obeyed, tasks, `only ${obeyed} of ${tasks} tasks did`);
		t.is(progress, 0, 'their user code ran');
		const asIdle = async (): Promise<number> =>
			(await context.observe('kill-stop-freeze', {...options, policy: 'idle'}, shape)).elapsed;
		assertInTime(t, context, elapsed, await limitBy(context, elapsed, limitFor(tasks), asIdle));
	},
});

const handlerCase = (order: string, what: string): Case => ({
	title: `${what} a loop that cannot get to its signal handler, and its stack does not fill`,
	needs: order === 'freeze' ? [needs.cgroup('freezer')] : [],
	async run(t, context) {
		const shape = {growth: number, elapsed: number};
		const {growth, elapsed} = await context.observe('kill-stop-freeze', {order, handler: 1}, shape);
		t.is(growth, 0, `its stack grew by ${growth} kB`);
		assertInTime(t, context, elapsed, limitFor(1));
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

const needsOf: Partial<Record<keyof typeof locks, Precondition[]>> = {
	hotplug: [needs.percpuRwsem, needs.hotplug, needs.cgroup('freezer')],
	rcu: [needs.preempt, needs.cgroup('freezer')],
	exit: [needs.futexPi],
};

const lockCase = (lock: keyof typeof locks, waiters: number, setting: Setting): Case => {
	const who = ['a task that holds', 'a task that waits for'][waiters] ?? `${waiters} tasks that wait for`;
	return {
		title: `a SCHED_OTHER task gets past ${who} ${locks[lock]}, ${describe(setting)}`,
		machine: setting.pinned && lock !== 'hotplug' ? 'one' : 'four',
		needs: needsOf[lock] ?? [],
		async run(t, context) {
			const shape = {served: flag, elapsed: number};
			const {served, elapsed} = await context.observe('lock-contention', {lock, waiters, ...setting}, shape);
			t.true(served, `it still waited after ${(elapsed / 1e9).toFixed(0)} s`);
			const asIdle = async (): Promise<number> =>
				(await context.observe('lock-contention', {lock, waiters, ...setting, policy: 'idle'}, shape)).elapsed;
			assertInTime(t, context, elapsed, await limitBy(context, elapsed, limitFor(waiters), asIdle));
		},
	};
};

const measure = async (runs: number, once: () => Promise<number>): Promise<number[]> => {
	const values: number[] = [];
	for (let run = 0; run < runs; run++) {
		values.push(await once());
	}

	return values;
};

/** In either policy, the time varies by how many waiters are interrupted while they hold the lock. */
const meanWait = async (context: TestContext, options: ProgramArguments, runs: number): Promise<number> => {
	const wait = async (): Promise<number> =>
		(await context.observe('lock-contention', {lock: 'position', ...options}, {elapsed: number})).elapsed;
	return mean(await measure(runs, wait));
};

const lineCase = (setting: Setting): Case => ({
	title: `a mutex passes along 120 waiters about as fast as in SCHED_IDLE, ${describe(setting)}`,
	machine: setting.pinned ? 'one' : 'four',
	async run(t, context) {
		const options = {waiters: 120, ...setting};
		const control = (await meanWait(context, {...options, policy: 'idle'}, 5)) / 1e9;
		context.note(`it takes ${control.toFixed(3)} s as SCHED_IDLE`);
		assertInTime(t, context, await meanWait(context, options, 5), maxWait(control));
	},
});

const hogShareCase = (who: string, options: ProgramArguments & {tasks: number}, percent = 99): Case => ({
	title: `a hog keeps ${percent}% of the CPU beside ${who}, whose user code does not run`,
	async run(t, context) {
		const shape = {hogUsed: number, elapsed: number, progress: number, policyChanges: number, dying: number};
		const {hogUsed, elapsed, dying, ...rest} = await context.observe('kernel-time', options, shape);
		context.note(`it keeps ${((100 * hogUsed) / elapsed).toFixed(2)}%`);
		t.deepEqual(rest, {progress: 0, policyChanges: 0});
		assertWithin(t, 'its share of the CPU', hogUsed / elapsed, percent / 100, 1.01);
		const asIdle = async (): Promise<number> =>
			(await context.observe('kernel-time', {...options, policy: 'idle'}, shape)).dying;
		const limit = await limitBy(context, dying, limitFor(options.tasks), asIdle);
		assertWithin(t, 'the time that they then take to die, in seconds', dying / 1e9, 0, limit);
	},
});

const loopShareCase = (title: string, loops: number, endless: number): Case => ({
	title,
	async run(t, context) {
		// Turns are random, so a share takes many slices to show.
		const seconds = Math.round((16_000 * context.facts.tick) / 1e9);
		const options = {loops, 'endless-calls': endless, seconds};
		const {background} = await context.observe('workload', options, {background: rows({used: number})});
		const used = background.map(task => task.used);
		const share = sum(used.slice(0, loops)) / sum(used);
		context.note(`user code gets ${(100 * share).toFixed(1)}% beside ${endless} of them`);
		// The others run in their own turns and also while they are rescued, which at worst halves the loops' share.
		// Chance may halve it again.
		assertWithin(t, "the loops' share of the CPU", share, (0.24 * loops) / (loops + endless), 0.4);
	},
});

const cases: Case[] = [
	...(['kill', 'stop', 'freeze'] as const).flatMap(name => [
		actionCase(name, 1, besideHog),
		actionCase(name, 120, besideHog),
	]),
	actionCase('kill', 120, unpinned),
	actionCase('kill', 1, besideRealTime),
	actionCase('stop', 1, behindManyLoops),
	handlerCase('terminate', 'SIGTERM ends'),
	handlerCase('freeze', 'the freezer freezes'),
	{
		title: `a tracer learns of a signal to a loop ${describe(besideHog)}`,
		async run(t, context) {
			const {elapsed} = await context.observe('kill-stop-freeze', {order: 'trace'}, {elapsed: number});
			assertInTime(t, context, elapsed, limitFor(1));
		},
	},
	{
		title: 'SIGKILL ends a loop while other tasks keep entering the class',
		// Its CPUs are fast enough for more arrivals in a tick than the rescue looks at.
		machine: 'four',
		async run(t, context) {
			const {elapsed} = await context.observe(
				'kill-stop-freeze',
				{order: 'kill', arrivals: 1},
				{elapsed: number},
			);
			assertInTime(t, context, elapsed, maxWait(0));
		},
	},
	{
		title: 'an old debt to the fair class does not delay a loop that is to stop',
		async run(t, context) {
			const {elapsed} = await context.observe('kill-stop-freeze', {order: 'stop', debt: 1}, {elapsed: number});
			// The rescue begins after 0.2 s, and the debt would add about 0.3 s.
			assertInTime(t, context, elapsed, 0.35);
		},
	},
	{
		title: `a task finishes closing a file ${describe(besideHog)}`,
		async run(t, context) {
			const {elapsed} = await context.observe('deferred-close', {}, {elapsed: number});
			assertInTime(t, context, elapsed, limitFor(1));
		},
	},
	...(['position', 'inode', 'address-space'] as const).flatMap(lock => [
		lockCase(lock, 0, besideHog),
		lockCase(lock, 1, besideHog),
	]),
	lockCase('position', 120, besideHog),
	lockCase('inode', 120, unpinned),
	lockCase('inode', 120, behindManyLoops),
	lineCase(besideHog),
	lineCase(unpinned),
	{
		title: `a mutex passes along 300 waiters by more than one in a tick, ${describe(behindManyLoops)}`,
		machine: 'four',
		async run(t, context) {
			const options = {waiters: 300, ...behindManyLoops};
			// As SCHED_IDLE the waiters outrank the loops, so this is the time of their work alone.
			const control = await meanWait(context, {...options, policy: 'idle'}, 1);
			context.note(`it takes ${(control / 1e9).toFixed(3)} s as SCHED_IDLE`);
			const limit = (2 * control + 150 * context.facts.tick) / 1e9;
			assertInTime(t, context, await meanWait(context, options, 1), limit);
		},
	},
	{
		title: `a task that has waited for a lock gets a whole slice to use it, ${describe(besideHog)}`,
		// With two CPUs, a slice lasts longer than a tick.
		machine: 'two',
		async run(t, context) {
			// Now and then a kernel thread cuts a slice short, in either policy.
			const ticksAs = async (policy: string): Promise<number> => {
				const used = async (): Promise<number> =>
					(await context.observe('waiter-slice', {lock: 'position', policy}, {used: number})).used;
				return median(await measure(7, used)) / context.facts.tick;
			};

			const [control, ticks] = [await ticksAs('idle'), await ticksAs('aufair')];
			context.note(`it runs for ${ticks.toFixed(1)} ticks, and for ${control.toFixed(1)} as SCHED_IDLE`);
			assertWithin(t, 'the time for which it runs, in ticks', ticks, control - 0.5, Infinity);
		},
	},
	{
		title: `the holder of a lock gets its cgroup's share ${describe(behindManyLoops)}`,
		needs: [needs.cgroup('cpu')],
		async run(t, context) {
			const elapsedAs = async (policy: string): Promise<number> => {
				const options = {lock: 'inode', group: 1, policy, hog: policy};
				return (await context.observe('lock-contention', options, {elapsed: number})).elapsed;
			};

			const limit = maxWait((await elapsedAs('idle')) / 1e9);
			assertInTime(t, context, await elapsedAs('aufair'), limit);
		},
	},
	lockCase('hotplug', 0, besideHog),
	lockCase('rcu', 0, besideHog),
	lockCase('exit', 0, besideHog),
	{
		title: `${describe(besideRealTime)}, the holder of a lock fares as a SCHED_OTHER task does`,
		async run(t, context) {
			const secondsAs = async (policy: string): Promise<number> => {
				const options = {lock: 'inode', policy, ...besideRealTime};
				const {elapsed} = await context.observe('lock-contention', options, {elapsed: number});
				return elapsed / 1e9;
			};

			const [control, seconds] = [await secondsAs('other'), await secondsAs('aufair')];
			context.note(`it took ${seconds.toFixed(2)} s, and ${control.toFixed(2)} s as SCHED_OTHER`);
			// The hog is throttled once a second, so the point in that second at which the wait begins can add up to a
			// second.
			assertWithin(t, 'the time that it took, in seconds', seconds, 0, control + 1.2);
		},
	},
	{
		title: `the OOM killer ends a loop ${describe(besideHog)}`,
		async run(t, context) {
			const {died, elapsed} = await context.observe('oom', {}, {died: flag, elapsed: number});
			t.true(died, 'the victim did not die');
			assertInTime(t, context, elapsed, limitFor(1));
		},
	},
	{
		title: `suspend's freezer test freezes 120 loops ${describe(besideHog)}`,
		needs: [needs.suspendTest],
		async run(t, context) {
			const {error, elapsed} = await context.observe('suspend', {tasks: 120}, {error: number, elapsed: number});
			t.is(error, 0, 'the kernel gave up');
			assertInTime(t, context, elapsed, limitFor(120));
		},
	},
	hogShareCase('120 tasks that loop in system calls', {by: 'calls', tasks: 120}),
	hogShareCase('a task in an endless system call', {by: 'read', tasks: 1}),
	// 94% is what 20 SCHED_IDLE tasks would leave to the hog: a weight of 1024 out of 1024 + 20 * 3.
	hogShareCase('20 tasks with endless signals', {by: 'signals', tasks: 20}, 94),
	loopShareCase('tasks that never leave the kernel take no more than their share from a loop', 1, 3),
	loopShareCase('30 tasks that never leave the kernel do not starve 3 loops', 3, 30),
];

export const rescueCases: GuestCase[] = cases.map(entry => ({
	...entry,
	rule: 'D9',
	needs: [needs.rescue, ...(entry.needs ?? [])],
}));
