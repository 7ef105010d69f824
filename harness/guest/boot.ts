import {setTimeout as delay} from 'node:timers/promises';
import type {Clock} from '../../qemu/command.js';
import {cpio, type Entries} from '../../qemu/cpio.js';
import {BootError} from '../../qemu/errors.js';
import {findImage, inspectImage} from '../../qemu/image.js';
import {secretEntries} from '../../qemu/initramfs.js';
import {createKeys} from '../../qemu/keys.js';
import {startMachine} from '../../qemu/machine.js';
import {adaptToKernel} from '../../qemu/old-calls.js';
import {messageOf} from '../errors.js';
import {cached} from '../system/paths.js';
import {standardContents} from './contents.js';
import {explainerFor} from './explainer.js';
import {Guest} from './guest.js';
import {hostTscRate} from './host-tsc.js';
import {connect, createClient} from './ssh.js';

export type BootOptions = {
	/** A bzImage, a built tree, or its vmlinux. */
	kernel: string;
	/** By default, 1. */
	cpus?: number;
	/** In MiB. By default, 256. */
	memory?: number;
	/** By default, `counted`. */
	clock?: Clock;
	/** Makes counted CPUs eight times as fast, which a kernel with lockdep needs to keep time. */
	fast?: boolean;
	/** More for the kernel's command line. */
	append?: string;
	/** More files, by their path in the guest. */
	files?: Entries;
	/** Whether a kernel warning ends the guest, as a panic does. By default, it does. */
	strict?: boolean;
	onConsole?: (line: string) => void;
	/** Holds the guest until gdb attaches to the port that this is called with. */
	onDebugger?: (port: number) => void;
};

/** Boots a kernel in QEMU and logs in. */
export const boot = async (options: BootOptions): Promise<Guest> => {
	const {
		cpus = 1,
		memory = 256,
		clock = 'counted',
		fast = false,
		append = '',
		strict = true,
		onConsole,
		onDebugger,
	} = options;
	const kernel = await findImage(options.kernel);
	const {release} = await inspectImage(kernel);
	const [contents, tscKhz] = await Promise.all([standardContents(), clock === 'real' ? hostTscRate() : undefined]);
	const keys = createKeys();
	const machine = startMachine({
		kernel,
		initramfs: cpio({...adaptToKernel({...contents, ...options.files}, release), ...secretEntries(keys)}),
		scratch: cached(),
		gdb: onDebugger !== undefined,
		release,
		cpus,
		memory,
		clock,
		fast,
		tscKhz,
		append,
		strict,
		explainer: explainerFor(kernel),
		onConsole,
		onDebugger,
	});
	const logIn = async (): Promise<Guest> => {
		const [client, port] = await Promise.all([createClient(), machine.ready]);
		await Promise.race([
			connect(client, port, keys).catch(async (error: unknown) => {
				// If the machine is dying, its reason comes first and says more.
				await delay(1000);
				throw new BootError(`Cannot log in to the guest: ${messageOf(error)}\n${machine.console.excerpt()}`);
			}),
			machine.ended.then(cause => {
				throw new BootError(cause);
			}),
		]);
		return new Guest(
			machine,
			client,
			release,
			explainerFor(kernel, async () => kallsymsOf(kernel)),
		);
	};

	return logIn().catch(async (error: unknown) => {
		await machine.stop();
		throw error;
	});
};

// A guest that hangs cannot list its symbols. A new one can, and has them at the same addresses.
const kallsymsOf = async (kernel: string): Promise<string> => {
	try {
		const guest = await boot({kernel, clock: 'real'});
		const {stdout} = await guest.run(['cat', '/proc/kallsyms'], {timeout: 60}).finally(async () => guest.stop());
		return stdout;
	} catch {
		return '';
	}
};
