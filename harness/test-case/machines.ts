import type {BootOptions} from '../guest/boot/options.js';

export const machines = {
	/**
	 * This machine is seeded, except with --ssh. Its second CPU stays offline, so that a task's affinity mask can
	 * change without moving the task.
	 */
	one: {online: 1, cpus: 2, clock: 'counted', append: 'maxcpus=1'},
	two: {online: 2, cpus: 2, clock: 'counted', append: ''},
	four: {online: 4, cpus: 4, clock: 'counted', append: ''},
	/** This machine's CPUs really run in parallel, to expose races. No test on it asserts a time. */
	parallel: {online: 4, cpus: 4, clock: 'real', append: ''},
} as const satisfies Record<string, Partial<BootOptions> & {online: number}>;

export type MachineKind = keyof typeof machines;
