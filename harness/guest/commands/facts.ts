import type {z} from 'zod';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import type {Guest} from './guest.js';
import {flag, number, observe, text} from './observations.js';

const shape = {
	release: text,
	smp: flag,
	/** The number of online CPUs. */
	cpus: number,
	/** Whether the kernel has found a second CPU, online or not. */
	severalCpus: flag,
	switchEvents: flag,
	/** The length of a timer tick in nanoseconds. */
	tick: number,
	/** The errno of entering the class, or 0. */
	policyError: number,
	setattr: flag,
	futexPi: flag,
	hotplug: flag,
	tracepoints: flag,
	debugOutput: flag,
	quota: flag,
	ioUring: flag,
	functionTracer: flag,
	lockdep: flag,
	preempt: flag,
	suspendTest: flag,
	/** Whether the class says that it was built without CONFIG_SCHED_AUFAIR_RESCUE. */
	rescueOff: flag,
	cgroups: text.transform(table =>
		table
			.split('\n')
			.slice(1)
			.map(line => line.split('\t')[0]),
	),
};

/** What the running kernel offers. */
export type Facts = z.infer<z.ZodObject<typeof shape>>;

export const readFacts = async (guest: Guest, parameters: Parameters, timeout?: number): Promise<Facts> =>
	observe(guest, {program: 'facts', shape, parameters, timeout});
