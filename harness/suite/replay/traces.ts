import type {ExecutionContext} from 'ava';
import type {ProgramArguments} from '../../guest/commands/observations.js';
import type {ReplayResult} from '../../trace/replay.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import {assertNone, assertWithin} from '../judges/assertions.js';
import type {MachineKind} from '../../test-case/machines.js';

type Workload = {
	title: string;
	trace: string;
	machine?: MachineKind;
	needs?: Precondition[];
	program: string;
	options: ProgramArguments;
	/** Asserts that the trace contains the activity that the title promises. */
	check: (t: ExecutionContext, result: ReplayResult) => void;
};

const atLeast = (t: ExecutionContext, counts: Record<string, [number | undefined, number]>): void => {
	for (const [what, [count = 0, min]] of Object.entries(counts)) {
		assertWithin(t, `the number of ${what}`, count, min, Infinity);
	}
};

const randomActivity = (cpus: number): Workload => ({
	title: `50,000 picks among spinning and blocking tasks on ${cpus === 1 ? 'one CPU' : 'four CPUs'}`,
	trace: `churn-${cpus}`,
	machine: cpus === 1 ? 'one' : 'four',
	program: 'random-activity',
	options: {tasks: 40, turns: 52_000, cpus},
	check(t, {picks, pauses, migrations, ends, uniformity}) {
		atLeast(t, {
			picks: [picks, 50_000],
			pauses: [pauses, 10],
			migrations: [migrations, cpus === 1 ? 0 : 10],
			'expired turns': [ends.expired, 10],
			'blocked turns': [ends.blocked, 1000],
		});
		t.is(uniformity.verdict, 'uniform');
	},
});

const workloads: Workload[] = [
	{
		title: '5 loops that an outsider renices, none of which leaves its queue',
		trace: '5-loops',
		program: 'turns',
		options: {tasks: 5, turns: 40, meddle: 'nice', by: 'outsider'},
		check(t, {ends, leaves}) {
			atLeast(t, {'expired turns': [ends.expired, 39]});
			// Each loop may be rescued once, from the system call in which it starts. At the end, all five are switched
			// to SCHED_OTHER to be killed.
			const {rescued = 0, ...others} = leaves;
			assertWithin(t, 'the number of rescues', rescued, 0, 5);
			t.deepEqual(others, {switched: 5});
		},
	},
	{
		title: '120 loops',
		trace: '120-loops',
		program: 'turns',
		options: {tasks: 120, turns: 240},
		check: (t, {ends}) => atLeast(t, {'expired turns': [ends.expired, 239]}),
	},
	randomActivity(1),
	randomActivity(4),
	{
		title: 'tasks that a hog starves from time to time are rescued, and keep their weights',
		trace: 'rescues',
		needs: [needs.rescue],
		program: 'random-activity',
		options: {tasks: 40, turns: 5000, hog: 'other'},
		check: (t, {picks, rescues}) => atLeast(t, {picks: [picks, 4000], rescues: [rescues, 40]}),
	},
];

export const replayCases: GuestCase[] = workloads.map(({trace, program, options, check, ...entry}) => ({
	rule: 'Replay',
	...entry,
	needs: [needs.tracepoints, ...(entry.needs ?? [])],
	async run(t, context) {
		const result = await context.replay(trace, async () => context.observe(program, options, {}));
		assertNone(t, result.mismatch === undefined ? [] : [result.mismatch.message]);
		check(t, result);
	},
}));
