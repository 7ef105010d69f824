import type {ExecutionContext} from 'ava';
import {inspectImage} from '../../../qemu/image/inspect.js';
import {versionOf} from '../../host/versions.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import type {MachineKind} from '../../test-case/machines.js';
import type {TestContext} from '../../test-case/context.js';
import type {Facts} from '../../guest/commands/facts.js';
import {argumentsOf, drawWorkload, shrink, type Features, type Workload} from '../../model/workloads.js';
import {assertNone} from '../judges/assertions.js';
import {compareWithIdle, withRunLength} from '../judges/idle-comparison.js';

const describe = (workload: Workload): string =>
	Object.entries(argumentsOf(workload))
		.map(pair => pair.join('='))
		.join(' ');

const assertNoWorse = async (t: ExecutionContext, context: TestContext, given: Workload): Promise<void> => {
	const workload = withRunLength(given, context.facts);
	const first = await compareWithIdle(context, workload);
	context.note(`${describe(workload)}: ${first.summary}`);
	let {faults} = first;
	const stillFails = async (smaller: Workload): Promise<boolean> => {
		const comparison = await compareWithIdle(context, smaller);
		faults = comparison.faults.length > 0 ? comparison.faults : faults;
		return comparison.faults.length > 0;
	};

	const smallest = faults.length > 0 ? await shrink(workload, stillFails) : workload;
	const command = `/aufair/workload ${describe(smallest)} policy=aufair`;
	assertNone(
		t,
		faults.map(fault => `Compared with SCHED_IDLE, ${fault}. The smallest workload that shows it: ${command}`),
	);
};

const fixed = (what: string, workload: Workload, wanted: Precondition[] = []): Omit<GuestCase, 'rule'> => ({
	title: what,
	needs: wanted,
	run: async (t, context) => assertNoWorse(t, context, workload),
});

const featuresOf = ({ioUring, functionTracer, quota, cgroups}: Facts, fairCpus: boolean): Features => ({
	fairCpus,
	ioUring,
	functionTracer,
	quota,
	freezer: cgroups.includes('freezer'),
	weights: cgroups.includes('cpu'),
});

/** With counted time, QEMU 7.2 runs one CPU until it executes `pause`. Recent releases give each CPU its part. */
const sharesTimeFairly = async (context: TestContext): Promise<boolean> => {
	const {architecture} = await inspectImage(context.settings.image);
	const version = await versionOf(architecture.qemu.program);
	const isFair = Number.parseInt(version ?? '', 10) >= 9;
	if (!isFair) {
		context.note(`behaviours that stay in the kernel need QEMU 9, and this is ${version ?? 'an unknown version'}`);
	}

	return isFair;
};

const machines: MachineKind[] = ['one', 'one', 'one', 'two'];

const generated = (machine: MachineKind, index: number): Omit<GuestCase, 'rule'> => ({
	title: `generated workload ${index + 1}, on ${machine} CPU${machine === 'one' ? '' : 's'}`,
	machine,
	async run(t, context) {
		const seed = context.settings.seed * machines.length + index;
		const fairCpus = machine === 'one' || (await sharesTimeFairly(context));
		await assertNoWorse(t, context, drawWorkload(seed, featuresOf(context.facts, fairCpus)));
	},
});

const busy = {work: 300, gap: 0};
const oftenVisits = {change: 'visit', pace: 1, work: 1, gap: 1};

const cases = [
	fixed('long system calls that begin in the gaps of a job', {background: {'long-calls': 4}, work: 300, gap: 1}),
	fixed('a loan that gives way just after a job has left the CPU', {
		background: {'endless-calls': 1, loops: 1},
		work: 3,
		gap: 1,
	}),
	fixed('a loan that begins just before a job wakes', {background: {'endless-calls': 1, loops: 5}, work: 3, gap: 2}),
	fixed('a loan that is running when a job wakes', {background: {'endless-calls': 1, loops: 1}, work: 1, gap: 3}),
	fixed('a loan that is running when a job wakes, among several loops', {
		background: {'endless-calls': 1, loops: 3},
		work: 2,
		gap: 5,
	}),
	fixed('a crowd of loans that give way in the gaps of a job', {background: {'long-calls': 30}, work: 2, gap: 2}),
	fixed("a crowd of loans in debt to each other, beside a job's short gaps", {
		background: {'endless-calls': 50, loops: 1},
		work: 3,
		gap: 1,
	}),
	fixed('a crowd of loans that fall due together', {background: {'endless-calls': 100, loops: 1}, work: 10, gap: 1}),
	fixed(
		"a cgroup's loans that begin and end all the time, beside a job's short bursts",
		{background: {'endless-calls': 100, loops: 1}, group: 'weight', work: 3, gap: 1},
		[needs.cgroup('cpu')],
	),
	fixed('a crowd of loans that each ran alone in a long gap', {
		background: {'endless-calls': 35, exits: 1},
		work: 300,
		gap: 200,
	}),
	fixed(
		"loans in two cgroups, beside a job's bursts of about one slice",
		{background: {'endless-calls': 5, loops: 12}, change: 'cgroup', work: 10, gap: 2},
		[needs.cgroup('cpu')],
	),
	fixed('a job whose bursts last about one slice', {background: {'endless-calls': 8, loops: 1}, work: 10, gap: 1}),
	fixed('nice 19 tasks that visit the class', {background: {'endless-calls': 1}, change: 'visit', ...busy}),
	fixed("nice 19 tasks that visit the class, beside a job's bursts of about one slice", {
		background: {loops: 9},
		change: 'visit',
		work: 10,
		gap: 2,
	}),
	fixed("a nice 19 task that visits the class in each of a job's short gaps", {
		background: {loops: 1},
		...oftenVisits,
	}),
	fixed(
		"tasks of a cgroup of low weight that visit the class in each of a job's short gaps",
		{background: {loops: 2}, group: 'weight', ...oftenVisits},
		[needs.cgroup('cpu')],
	),
	fixed('a lock that passes through a crowd', {
		background: {'endless-calls': 200, writes: 1},
		client: 'write',
		...busy,
	}),
	fixed('a lock that a job often needs, and that is held when a slice ends', {
		background: {writes: 1, loops: 1},
		job: 'write',
		work: 5,
		gap: 5,
	}),
	fixed('a stop that is pending behind endless signals', {background: {signals: 1}, client: 'stop', ...busy}),
	fixed(
		"a stop behind other signals, beside another cgroup's crowd and a job's short gaps",
		{background: {signals: 400}, client: 'stop', group: 'apart', work: 6, gap: 1},
		[needs.cgroup('cpu')],
	),
	fixed(
		"io_uring's work for a crowd in a cgroup of low weight",
		{background: {timeouts: 100}, group: 'weight', ...busy},
		[needs.ioUring, needs.cgroup('cpu')],
	),
	fixed(
		'killing several tasks in a cgroup of low weight',
		{background: {'long-calls': 5, signals: 3}, group: 'weight', work: 3, gap: 0},
		[needs.cgroup('cpu')],
	),
	{
		...fixed(
			'visits to the class from a cgroup of low weight, on two CPUs',
			{background: {loops: 3}, change: 'visit', group: 'weight', ...busy},
			[needs.cgroup('cpu')],
		),
		machine: 'two' as const,
	},
	fixed("io_uring's poller", {background: {pollers: 1}, ...busy}, [needs.ioUring]),
	{
		...fixed(
			'a poller between two CPUs whose jobs have short gaps',
			{background: {pollers: 1, exits: 1, execs: 3}, change: 'cgroup', work: 3, gap: 1},
			[needs.ioUring, needs.cgroup('cpu')],
		),
		machine: 'two' as const,
	},
	fixed('a tracer that waits for RCU Tasks', {background: {loops: 1}, client: 'tracer', ...busy}, [
		needs.functionTracer,
	]),
	fixed(
		'a tracer that waits for a task which has its turn, and is seldom in user code',
		{background: {writes: 30}, client: 'tracer', work: 30, gap: 1},
		[needs.functionTracer],
	),
	...machines.map((machine, index) => generated(machine, index)),
];

export const workloadCases: GuestCase[] = cases.map(entry => ({
	...entry,
	rule: 'D11',
	title: `no worse than SCHED_IDLE: ${entry.title}`,
	needs: [needs.rescue, ...(entry.needs ?? [])],
}));
