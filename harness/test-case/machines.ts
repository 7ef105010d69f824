import type {BootOptions} from '../guest/boot/options.js';

export const machines = {
	/**
	 * It is seeded, except with --ssh.
	 * The second CPU stays offline, and lets an affinity mask change without moving anything.
	 */
	one: {online: 1, cpus: 2, clock: 'counted', append: 'maxcpus=1'},
	two: {online: 2, cpus: 2, clock: 'counted', append: ''},
	four: {online: 4, cpus: 4, clock: 'counted', append: ''},
	/** For races. No test on it asserts a time. */
	parallel: {online: 4, cpus: 4, clock: 'real', append: ''},
} as const satisfies Record<string, Partial<BootOptions> & {online: number}>;

export type MachineKind = keyof typeof machines;
