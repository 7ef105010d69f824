import type {Architecture} from '../architectures/architecture.js';
import type {Clock} from '../clock.js';

export type MachineConfig = {
	kernel: string;
	architecture: Architecture;
	release: string;
	cpus: number;
	/** In MiB. */
	memory: number;
	clock: Clock;
	/** With the `counted` clock: CPUs that are eight times as fast, for a kernel that is slow by design. */
	fast: boolean;
	/** With the `real` clock: the rate of the host's TSC, if it is known. */
	tscKhz?: number;
	/** More for the kernel's command line. */
	append: string;
	/** More for QEMU's command line. */
	qemu?: string[];
	/** Hold the CPUs until a debugger lets them go. */
	gdb: boolean;
	/** Hold them until the mailbox is open. */
	mailbox?: boolean;
	/** With the `counted` clock: the machine has no network, and all that is random in it comes from this. */
	seed?: number;
	/** Whether it boots so that its state can be saved, or starts from a saved one. Both need the mailbox. */
	snapshot?: 'saved' | 'loaded';
};
