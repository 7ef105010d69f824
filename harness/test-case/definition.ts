import type {ExecutionContext} from 'ava';
import type {Facts} from '../guest/commands/facts.js';
import {describeRule} from '../rules.js';
import type {MachineKind} from './machines.js';
import type {TestContext} from './context.js';

/** One test of the guest suite. */
export type GuestCase = {
	/** The rule from docs/rules.md that the test checks, or the part of the kernel that it is about. */
	rule: string;
	title: string;
	/** The machine that the test runs on. The default is `one`. */
	machine?: MachineKind;
	needs?: Precondition[];
	/** Set if the test checks the exercise's own rules, and so applies to anyone's solution. */
	exercise?: true;
	run: (t: ExecutionContext, context: TestContext) => Promise<void>;
};

/** Returns the reason why a kernel cannot run a test, if there is one. */
export type Precondition = (facts: Facts) => string | undefined;

const need =
	(has: (facts: Facts) => boolean, what: string): Precondition =>
	facts =>
		has(facts) ? undefined : `the kernel has no ${what}`;

export const needs = {
	smp: need(facts => facts.smp, 'SMP'),
	secondCpu: need(facts => facts.severalCpus, 'second CPU'),
	hotplug: need(facts => facts.hotplug, 'CPU hotplug'),
	setattr: need(facts => facts.setattr, 'sched_setattr()'),
	futexPi: need(facts => facts.futexPi, 'priority-inheritance futexes'),
	tracepoints: need(facts => facts.tracepoints, 'AUFAIR tracepoints'),
	debugOutput: need(facts => facts.debugOutput, 'scheduler debug output'),
	quota: need(facts => facts.quota, 'CFS bandwidth control'),
	preempt: need(facts => facts.preempt, 'full preemption'),
	ioUring: need(facts => facts.ioUring, 'io_uring'),
	functionTracer: need(facts => facts.functionTracer, 'function tracer with instances'),
	suspendTest: need(facts => facts.suspendTest, '/sys/power/pm_test for suspend-to-idle or hibernation'),
	percpuRwsem: need(facts => !facts.release.startsWith('2.'), 'per-CPU rwsems'),
	rescue: need(facts => !facts.rescueOff, 'CONFIG_SCHED_AUFAIR_RESCUE'),
	noRescue: (facts: Facts): string | undefined =>
		facts.rescueOff ? undefined : `the kernel has ${describeRule('D9')}, which lets such a task die`,
	cgroup: (name: string): Precondition => need(facts => facts.cgroups.includes(name), `${name} cgroup`),
};

export const titleOf = ({rule, title}: GuestCase): string => `${rule}: ${title}`;

export const skipReason = ({machine = 'one', needs: wanted = []}: GuestCase, facts: Facts): string | undefined =>
	[...(machine === 'one' ? [] : [needs.smp]), ...wanted]
		.map(check => check(facts))
		.find(reason => reason !== undefined);
