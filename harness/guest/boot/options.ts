import type {Clock} from '../../../qemu/clock.js';
import type {Entries} from '../../../qemu/initramfs/cpio.js';

export type BootOptions = {
	/** An image, a built tree, or its vmlinux. */
	kernel: string;
	/** By default, 1. */
	cpus?: number;
	/** In MiB. By default, 256. */
	memory?: number;
	/** By default, `counted`. */
	clock?: Clock;
	/** Makes counted CPUs eight times as fast, which lockdep needs to keep time. By default, only for that. */
	fast?: boolean;
	/** More for the kernel's command line. */
	append?: string;
	/** More for QEMU's command line. An `-smp` replaces ours. Such a guest never starts from the cache. */
	qemu?: string[];
	/** More files, by their path in the guest. */
	files?: Entries;
	/** Whether a kernel warning ends the guest, as a panic does. By default, it does. */
	strict?: boolean;
	/** The same seed and commands give the same run. The guest has one counted CPU, no network and no input. */
	seed?: number;
	/** Lets it start from a state in the cache, which is much quicker. */
	reuse?: boolean;
	/** Gets what a user should know, such as that the guest booted because it could not be restored. */
	onNote?: (text: string) => void;
	onConsole?: (line: string) => void;
	/** Holds the guest until gdb attaches to the port that this is called with. */
	onDebugger?: (port: number) => void;
};
