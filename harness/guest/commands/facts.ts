import type {z} from 'zod';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import type {Guest} from './guest.js';
import {flag, number, observe, text} from './observations.js';

const shape = {
	release: text,
	smp: flag,
	/** How many are online. */
	cpus: number,
	/** Whether it has found a second one, online or not. */
	severalCpus: flag,
	switchEvents: flag,
	/** In nanoseconds. */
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
