import type {ExecutionContext} from 'ava';
import {inspectImage} from '../../../qemu/image/inspect.js';
import {versionOf} from '../../host/versions.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import type {MachineKind} from '../../test-case/machines.js';
import type {TestContext} from '../../test-case/context.js';
import type {Facts} from '../../guest/commands/facts.js';
import {argumentsOf, drawWorkload, shrink, type Features, type Workload} from '../../model/workloads.js';
import {assertNone} from '../judges/assertions.js';
import {compareWithIdle} from '../judges/idle-comparison.js';

const describe = (workload: Workload): string =>
	Object.entries(argumentsOf(workload))
		.map(pair => pair.join('='))
		.join(' ');

const assertNoWorse = async (t: ExecutionContext, context: TestContext, workload: Workload): Promise<void> => {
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

const cases = [
	fixed('long system calls that begin in the gaps of a job', {background: {'long-calls': 4}, work: 300, gap: 1}),
	fixed('a lock that passes through a crowd', {
		background: {'endless-calls': 200, writes: 1},
		client: 'write',
		...busy,
	}),
	fixed('a stop that is pending behind endless signals', {background: {signals: 1}, client: 'stop', ...busy}),
	fixed(
		'killing several tasks in a cgroup of low weight',
		{background: {'long-calls': 5, signals: 3}, group: 'weight', work: 3, gap: 0},
		[needs.cgroup('cpu')],
	),
	fixed("io_uring's poller", {background: {pollers: 1}, ...busy}, [needs.ioUring]),
	fixed('a tracer that waits for RCU Tasks', {background: {loops: 1}, client: 'tracer', ...busy}, [
		needs.functionTracer,
	]),
	...machines.map((machine, index) => generated(machine, index)),
];

export const workloadCases: GuestCase[] = cases.map(entry => ({
	...entry,
	rule: 'D11',
	title: `no worse than SCHED_IDLE: ${entry.title}`,
	needs: [needs.rescue, ...(entry.needs ?? [])],
}));
