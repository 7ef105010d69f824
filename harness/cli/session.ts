import {join} from 'shlex';
import type {Clock} from '../../qemu/clock.js';
import {classifyLine} from '../../qemu/channels/console.js';
import {InputError} from '../errors.js';
import {boot} from '../guest/boot/index.js';
import {programFolder} from '../guest/files/standard-files.js';
import type {Guest} from '../guest/commands/guest.js';
import {findBuildArtifact} from '../guest/kernel/build-artifacts.js';
import {chooseKernel, parametersOf, type Kernel, type KernelChoice} from '../guest/kernel/choose.js';
import {environmentFor} from '../guest/commands/observations.js';
import {displayPath} from '../host/paths.js';
import {bufferMiB} from '../trace/buffer-size.js';
import {canAnimate, withDisplay} from './display.js';
import {memoryFor, type GuestEnvironment, type TransferOptions} from './guest-environment.js';
import {printNotice} from './print-notice.js';

export type SessionOptions = KernelChoice &
	TransferOptions & {
		cpus: number;
		memory?: number;
		append?: string;
		qemu?: string[];
		env?: Record<string, string>;
		aufair?: true;
		counted?: true;
		seed?: number;
		kvm?: true;
		gdb?: true;
		console?: true;
		trace?: true;
	};

export type Session = {
	guest: Guest;
	kernel: Kernel;
	env: Record<string, string>;
	cwd: string | undefined;
	/** The prefix that starts a command in the AUFAIR class. It is empty without --aufair. */
	launcher: string[];
};

/** The kernel that the options select. It is built first if necessary. */
export const kernelFor = async (options: SessionOptions): Promise<Kernel> => {
	if (options.kvm && options.counted) {
		const other = options.seed === undefined ? '--counted' : '--seed';
		throw new InputError(`--kvm and ${other} exclude each other: only emulation counts instructions.`);
	}

	return withDisplay(async ({listener}) => chooseKernel(options, listener));
};

/** Boots the guest of `run` or `shell`, calls `work` with it, and stops it afterwards. */
export const withSession = async (
	options: SessionOptions,
	kernel: Kernel,
	environment: GuestEnvironment,
	work: (session: Session) => Promise<number>,
): Promise<number> => {
	const parameters = options.aufair ? parametersOf(kernel) : kernel.parameters;
	const env: Session['env'] = {...environment.env, ...(parameters && environmentFor(parameters)), ...options.env};
	if (environment.env.LD_PRELOAD && options.env?.LD_PRELOAD !== undefined) {
		// The user's LD_PRELOAD is added to the library of --stay, and does not replace it.
		env.LD_PRELOAD = `${environment.env.LD_PRELOAD} ${options.env.LD_PRELOAD}`;
	}

	const launcher = options.aufair ? [`${programFolder}/launch`] : [];
	environment.guestFiles.notes.forEach(note => printNotice(note));
	const guest = await bootFor(options, kernel, environment);
	const status = await work({guest, kernel, env, cwd: environment.cwd, launcher}).catch(async (error: unknown) => {
		await guest.stop().catch(() => undefined);
		throw error;
	});
	await guest.stop();
	return status;
};

const bootFor = async (options: SessionOptions, kernel: Kernel, {guestFiles}: GuestEnvironment): Promise<Guest> =>
	withDisplay(async ({listener, close}) => {
		if (canAnimate() && !options.console) {
			listener({type: 'stage', title: `Booting Linux ${kernel.release}`});
		}

		const onConsole = (line: string): void => {
			const event = classifyLine(line);
			if (options.console) {
				process.stderr.write(`${line}\n`);
			} else if (event?.type === 'warning') {
				close();
				printNotice(`the kernel says: ${line}`);
			}

			if (event?.type === 'note') {
				close();
				printNotice(event.cause);
			}
		};

		const onDebugger = (port: number): void => {
			close();
			const command = gdbCommand(kernel, port);
			process.stderr.write(`The guest waits for a debugger. In another terminal:\n\n  ${command}\n\n`);
		};

		return boot({
			kernel: kernel.image,
			cpus: options.cpus,
			memory: memoryFor(guestFiles, options.memory, options.trace ? bufferMiB * options.cpus : 0),
			append: `${options.console ? 'loglevel=8' : ''} ${options.append ?? ''}`.trim(),
			qemu: options.qemu,
			clock: clockOf(options),
			files: guestFiles.entries,
			seed: options.seed,
			reuse: true,
			strict: false,
			onConsole,
			onNote(text) {
				close();
				printNotice(text);
			},
			onDebugger: options.gdb && onDebugger,
		});
	});

const clockOf = ({kvm, counted}: SessionOptions): Clock => {
	if (kvm) {
		return 'kvm';
	}

	return counted ? 'counted' : 'real';
};

const gdbCommand = ({image, architecture}: Kernel, port: number): string => {
	const gdb = architecture.hosts.includes(process.arch) ? 'gdb' : 'gdb-multiarch';
	const symbols = findBuildArtifact(image, 'vmlinux');
	return join([
		gdb,
		...(symbols === undefined ? [] : [displayPath(symbols)]),
		'-ex',
		`target remote 127.0.0.1:${port}`,
	]);
};
