import type {Architecture} from '../architectures/architecture.js';
import type {Clock} from '../clock.js';

export type MachineConfig = {
	kernel: string;
	architecture: Architecture;
	release: string;
	cpus: number;
	/** The guest's memory in MiB. */
	memory: number;
	clock: Clock;
	/** Makes the `counted` clock's CPUs eight times as fast, for a kernel that is slow by design. */
	fast: boolean;
	/** The rate of the host's TSC in kHz, if it is known. Only the `real` clock uses it. */
	tscKhz?: number;
	/** Text to append to the kernel's command line. */
	append: string;
	/** Extra arguments for QEMU. */
	qemu?: string[];
	/** Whether the CPUs stay paused until a debugger resumes them. */
	gdb: boolean;
	/** Whether the CPUs stay paused until the mailbox is open. */
	mailbox?: boolean;
	/** The source of all randomness in the machine, which then has no network. It needs the `counted` clock. */
	seed?: number;
	/**
	 * A `saved` machine boots so that a snapshot can be taken, and a `loaded` one starts from one. Both need `mailbox`.
	 */
	snapshot?: 'saved' | 'loaded';
};
