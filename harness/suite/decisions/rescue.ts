import type {ExecutionContext} from 'ava';
import {flag, number, type ProgramArguments} from '../../guest/commands/observations.js';
import type {TestContext} from '../../test-case/context.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';
import {maxWait, runsPerPolicy} from '../judges/idle-comparison.js';

type Case = Omit<GuestCase, 'rule'>;

type Wait = Omit<Case, 'run'> & {
	/** It reports whether the awaited thing `happened`, and the time that `elapsed` until then. */
	program: string;
	options?: ProgramArguments;
};

/** Asserts that the longest wait for starved tasks is within D11's limit, given the longest for SCHED_IDLE tasks. */
const assertNoHang = async (t: ExecutionContext, context: TestContext, {program, options}: Wait): Promise<void> => {
	const longestAs = async (policy: string): Promise<number> => {
		let longest = 0;
		for (let run = 0; run < runsPerPolicy; run++) {
			const shape = {happened: flag, elapsed: number};
			const {happened, elapsed} = await context.observe(program, {...options, policy}, shape);
			t.true(happened || policy === 'idle', `it had not happened after ${(elapsed / 1e9).toFixed(0)} s`);
			longest = Math.max(longest, elapsed / 1e9);
		}

		return longest;
	};

	const [seconds, control] = [await longestAs('aufair'), await longestAs('idle')];
	context.note(`it took up to ${seconds.toFixed(2)} s, and ${control.toFixed(2)} s as SCHED_IDLE`);
	assertWithin(t, 'the time that it took, in seconds', seconds, 0, maxWait(control));
};

const freezer = needs.cgroup('freezer');

const request = (title: string, options: ProgramArguments, wanted: Precondition[] = []): Wait => ({
	title,
	program: 'kill-stop-freeze',
	options,
	needs: wanted,
});

const lock = (who: string, options: ProgramArguments, wanted: Precondition[] = []): Wait => ({
	title: `a SCHED_OTHER task gets past ${who}`,
	program: 'lock-contention',
	options,
	needs: wanted,
});

/** There is one for each way in which a starved task can hang others. A SCHED_OTHER hog starves it, unless said. */
const waits: Wait[] = [
	request('SIGKILL ends 120 starved loops', {order: 'kill', tasks: 120}),
	request('SIGSTOP stops a loop that waits behind 40 AUFAIR loops', {order: 'stop', hog: 'aufair'}),
	request('the freezer freezes a starved loop', {order: 'freeze'}, [freezer]),
	request('a tracer learns of a signal to a starved loop', {order: 'trace'}),
	{
		...request('SIGKILL ends a loop while other tasks keep entering the class', {order: 'kill', arrivals: 1}),
		// Its CPUs are fast enough for more arrivals in a tick than the rescue looks at.
		machine: 'four',
	},
	{title: 'a starved task finishes closing a file', program: 'deferred-close'},
	{title: 'the OOM killer ends a starved loop', program: 'oom'},
	lock('a starved task that holds a mutex', {lock: 'position'}),
	lock("a task that holds an inode's lock behind a SCHED_FIFO hog", {lock: 'inode', hog: 'fifo'}),
	lock('a starved task that waits for an rwsem', {lock: 'address-space', waiters: 1}),
	lock('120 starved tasks that wait for a mutex', {lock: 'position', waiters: 120}),
	{
		...lock('a starved task that holds a per-CPU rwsem', {lock: 'hotplug'}),
		machine: 'four',
		needs: [needs.percpuRwsem, needs.hotplug, freezer],
	},
	lock('a starved task in an RCU read section', {lock: 'rcu'}, [needs.preempt, freezer]),
	// On 2.6.34, the futex is handed on only after the memory is freed.
	lock('a starved task that holds a futex while it exits', {lock: 'exit'}, [needs.futexPi]),
];

const cases: Case[] = [
	...waits.map((wait): Case => ({...wait, run: async (t, context) => assertNoHang(t, context, wait)})),
	{
		title: 'signals for a handler do not fill the stack of a starved loop, and SIGTERM still ends it',
		async run(t, context) {
			const shape = {stackUsed: flag, happened: flag};
			const seen = await context.observe('kill-stop-freeze', {order: 'terminate', handler: 1}, shape);
			t.deepEqual(seen, {stackUsed: false, happened: true});
		},
	},
	{
		title: 'tasks on loan keep their policy, and their user code does not run',
		async run(t, context) {
			const shape = {usedOnLoan: number, progress: number, policyChanges: number};
			const {usedOnLoan, ...rest} = await context.observe('kernel-time', {}, shape);
			t.true(usedOnLoan > 0, 'no task was lent');
			t.deepEqual(rest, {progress: 0, policyChanges: 0});
		},
	},
];

export const rescueCases: GuestCase[] = cases.map(entry => ({
	...entry,
	rule: 'D9',
	needs: [needs.rescue, ...(entry.needs ?? [])],
}));
