import type {Clock} from '../clock.js';

/** What a board's arguments depend on. */
export type Board = {release: string; cpus: number; clock: Clock; tscKhz?: number};

/** Where a CPU is at one moment. */
export type CpuState = {mode: 'idle' | 'user' | 'kernel'; address: bigint; stack: bigint; interrupts: boolean};

/** What an image says of itself. `version` tells builds apart, as in uname -v. */
export type Banner = {release: string; version: string};

/** All that differs between architectures. */
export type Architecture = {
	/** As kbuild's ARCH= has it. */
	name: string;
	/** What else users call it. */
	aliases: string[];
	/** The `process.arch` of the hosts that can run it under KVM. The first is its own. */
	hosts: string[];
	/** In bytes. */
	wordSize: 4 | 8;
	/** The ELF machine numbers of the programs that its kernels can run. The first is its own. */
	elfMachines: number[];
	/**
	 * Its folders here. Each may have kernel options: guest.config with those that the machine needs, default.config
	 * with those of a small kernel, and overlay.config with those to lay over a user's. One has architecture.h.
	 */
	folders: string[];
	/** The options without which a guest does not come up, less CONFIG_. */
	neededOptions: string[];
	debian: {
		name: string;
		/** The prefix of its compiler. */
		triplet: string;
		/** The name of its libraries' folders. */
		multiarch: string;
		/** How `ldconfig -p` marks them. */
		abi: string;
	};

	/** Where kbuild leaves what boots. The file's name is also the target for make. */
	image: string;
	/** What such a file has near its start. */
	magic: {offset: number; text: string};
	/** Whether QEMU also takes it after gzip. */
	mayBeZipped?: true;
	/** For bytes with the magic. Nothing, if they are another architecture's. Throws if they are damaged. */
	readImage: (bytes: Buffer, file: string) => Banner | undefined;

	qemu: {program: string; package: string};
	/** QEMU's arguments for the board and the CPUs. */
	hardware: (board: Board) => string[];
	/** The serial console, its early form, and whatever else the kernel must be told of the board. */
	kernelArguments: (board: Board) => string[];
	/** Console lines that only its kernels print: the start of an oops, and what an excerpt should leave out. */
	console: {oops: RegExp; routine: RegExp};
	/** A C program that prints `tscKhz` on the host, if the guest has a use for that and the host runs its programs. */
	hostCounter?: string;
	/** Reads the monitor's `info registers -a`. */
	readCpus: (
		dump: string,
		wordAt: (cpu: number, address: bigint) => Promise<bigint | undefined>,
	) => Promise<CpuState[]>;
	/** Below this address run the firmware and the code that unpacks a kernel, whose long loops are no hang. */
	kernelSpace: bigint;

	/** An address in user space that neither programs nor the boot write to. */
	mailbox: number;
	/** Where a watchpoint stops before its store: the address after that, from the gdb stub's registers. */
	afterWatchedStore?: (registers: Buffer) => bigint;
	/** Makes a program or library that holds Debian's glibc run on Linux before 2.6.39. */
	withOldSyscalls?: (program: Buffer) => Buffer;
};
