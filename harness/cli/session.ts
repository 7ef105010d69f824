import {existsSync} from 'node:fs';
import path from 'node:path';
import {join} from 'shlex';
import type {Clock} from '../../qemu/command.js';
import {classify} from '../../qemu/console.js';
import type {Entries} from '../../qemu/cpio.js';
import {InputError} from '../errors.js';
import {boot} from '../guest/boot.js';
import {programFolder} from '../guest/contents.js';
import type {Guest} from '../guest/guest.js';
import {chooseKernel, parametersOf, type Kernel, type KernelChoice} from '../guest/kernel.js';
import {environmentFor} from '../guest/observations.js';
import {shown} from '../system/paths.js';
import {withDisplay} from './display.js';

export type SessionOptions = KernelChoice & {
	cpus: number;
	memory?: number;
	append?: string;
	aufair?: true;
	counted?: true;
	kvm?: true;
	gdb?: true;
};

export type Session = {
	guest: Guest;
	kernel: Kernel;
	env: Record<string, string>;
	/** Goes before a command, to start it in the class if that was asked for. */
	launcher: string[];
};

/** Builds if needed, boots, and lends the guest to `work`. For `run` and `shell`. */
export const withSession = async (
	options: SessionOptions,
	files: Entries,
	work: (session: Session) => Promise<number>,
): Promise<number> => {
	if (options.kvm && options.counted) {
		throw new InputError('--kvm and --counted exclude each other: only emulation counts instructions.');
	}

	const session = await withDisplay(async ({listener, close}): Promise<Session> => {
		const kernel = await chooseKernel(options, listener);
		const parameters = options.aufair ? parametersOf(kernel) : kernel.parameters;
		if (process.stderr.isTTY) {
			listener({type: 'stage', title: `Booting Linux ${kernel.release}`});
		}

		const guest = await boot({
			kernel: kernel.image,
			cpus: options.cpus,
			memory: options.memory,
			append: options.append,
			clock: clockOf(options),
			files,
			strict: false,
			onConsole: line =>
				classify(line)?.type === 'warning' && process.stderr.write(`aufair: the kernel says: ${line}\r\n`),
			onDebugger:
				options.gdb &&
				(port => {
					close();
					process.stderr.write(
						`The guest waits for a debugger. In another terminal:\n\n  ${gdbCommand(kernel, port)}\n\n`,
					);
				}),
		});
		return {
			guest,
			kernel,
			env: parameters ? environmentFor(parameters) : {},
			launcher: options.aufair ? [`${programFolder}/launch`] : [],
		};
	});

	const status = await work(session).catch(async (error: unknown) => {
		await session.guest.stop().catch(() => undefined);
		throw error;
	});
	await session.guest.stop();
	return status;
};

const clockOf = ({kvm, counted}: SessionOptions): Clock => {
	if (kvm) {
		return 'kvm';
	}

	return counted ? 'counted' : 'real';
};

// Beside an image of ours, or three folders above arch/x86/boot/bzImage
const gdbCommand = ({image}: Kernel, port: number): string => {
	const symbols = ['../vmlinux', '../../../../vmlinux']
		.map(relative => path.join(image, relative))
		.find(file => existsSync(file));
	return join(['gdb', ...(symbols === undefined ? [] : [shown(symbols)]), '-ex', `target remote 127.0.0.1:${port}`]);
};
