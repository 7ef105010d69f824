import type {Clock} from '../clock.js';

/** The settings on which the board's arguments for QEMU and the kernel depend. */
export type Board = {release: string; cpus: number; clock: Clock; tscKhz?: number};

/** Where a CPU is at one moment. */
export type CpuState = {mode: 'idle' | 'user' | 'kernel'; address: bigint; stack: bigint; interrupts: boolean};

/** The kernel's release and version, as read from its image. `version` tells builds apart, as in `uname -v`. */
export type Banner = {release: string; version: string};

/** All that differs between architectures. */
export type Architecture = {
	/** The name that kbuild's ARCH= takes. */
	name: string;
	/** Other names that users may give for the architecture. */
	aliases: string[];
	/** The `process.arch` of the hosts that can run its kernels under KVM. The first is the native one. */
	hosts: string[];
	/** The size of a machine word in bytes. */
	wordSize: 4 | 8;
	/** The ELF machine numbers of the programs that its kernels can run. The first is the native one. */
	elfMachines: number[];
	/**
	 * The architecture's folders in qemu/architectures/. One of them has architecture.h. Each may have kernel options:
	 * guest.config with those that the machine needs, default.config with those of a small kernel, and overlay.config
	 * with those that override a user's full .config.
	 */
	folders: string[];
	/** The options without which a guest does not come up. The names omit the CONFIG_ prefix. */
	neededOptions: string[];
	debian: {
		name: string;
		/** The prefix of the cross-compiler, such as `aarch64-linux-gnu`. */
		triplet: string;
		/** The name of the library folders below /lib and /usr/lib. */
		multiarch: string;
		/** The tag with which `ldconfig -p` lists this architecture's libraries. */
		abi: string;
	};

	/** The path of the bootable image in a built tree. Its base name is also the target for make. */
	image: string;
	/** The magic string near the start of an image. */
	magic: {offset: number; text: string};
	/** Whether QEMU also boots a gzipped image. */
	mayBeGzipped?: true;
	/**
	 * Parses an image that has the magic. Returns `undefined` for another architecture's, and throws if it is damaged.
	 */
	readImage: (bytes: Buffer, file: string) => Banner | undefined;

	qemu: {program: string; package: string};
	/** Returns QEMU's arguments for the board and the CPUs. */
	hardware: (board: Board) => string[];
	/** Returns the kernel's arguments for the serial console, the early console and the rest of the board. */
	kernelArguments: (board: Board) => string[];
	/** Patterns for this architecture's own console lines: the start of an oops, and what an excerpt leaves out. */
	console: {oops: RegExp; routine: RegExp};
	/** A C program that prints `tscKhz` on the host. It is set only if the guest has a TSC and the host can run it. */
	hostTscProgram?: string;
	/** Parses the output of the monitor's `info registers -a`. */
	readCpus: (
		dump: string,
		wordAt: (cpu: number, address: bigint) => Promise<bigint | undefined>,
	) => Promise<CpuState[]>;
	/** The firmware and the kernel's decompressor run below this address. Their long loops are no hang. */
	kernelSpace: bigint;

	/** The mailbox's address in user space. Neither programs nor the boot may write to it. */
	mailbox: number;
	/**
	 * This is set where a watchpoint stops the CPU before the store. It takes the gdb stub's registers, and returns the
	 * address of the instruction after the store.
	 */
	afterWatchedStore?: (registers: Buffer) => bigint;
	/** Makes a program or library that holds Debian's glibc run on Linux before 2.6.39. */
	withOldSyscalls?: (program: Buffer) => Buffer;
};
