import type {Clock} from '../../../qemu/clock.js';
import type {Entries} from '../../../qemu/initramfs/cpio.js';

export type BootOptions = {
	/** The path of a kernel image, of a built tree, or of its vmlinux. */
	kernel: string;
	/** The number of CPUs. The default is 1. */
	cpus?: number;
	/** The guest's memory in MiB. The default is 256. */
	memory?: number;
	/** How guest time passes. The default is `counted`. */
	clock?: Clock;
	/** Makes counted CPUs eight times as fast. By default only a kernel with lockdep gets this, to keep time. */
	fast?: boolean;
	/** Text to append to the kernel's command line. */
	append?: string;
	/** Extra arguments for QEMU. An `-smp` replaces ours. Such a guest never starts from a cached snapshot. */
	qemu?: string[];
	/** Extra files, keyed by their paths in the guest. */
	files?: Entries;
	/** Whether a kernel warning ends the guest, as a panic does. By default, it does. */
	strict?: boolean;
	/** The same seed and commands give the same run. The guest has one counted CPU, no network and no input. */
	seed?: number;
	/** Lets the guest start from a cached snapshot, which is much quicker than a boot. */
	reuse?: boolean;
	/** Called with each note for the user, such as that the guest booted because it could not be restored. */
	onNote?: (text: string) => void;
	onConsole?: (line: string) => void;
	/** If this is set, the guest stays paused until gdb attaches. It is called with the port for gdb. */
	onDebugger?: (port: number) => void;
};
