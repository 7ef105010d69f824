import {randomUUID} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type {Duplex, Readable, Writable} from 'node:stream';
import {execa} from 'execa';
import type {Diagnosis} from '../diagnosis.js';
import {BootError} from '../errors.js';
import {inherited} from '../command-line/qemu-arguments.js';
import {addressSpaceAdvice} from '../processes/address-space.js';
import {openPipe} from '../processes/pipe.js';
import {kill} from '../processes/subprocess.js';
import {withParentDeathSignal} from '../processes/parent-death.js';

export type Qemu = {
	pid: number | undefined;
	console: Readable;
	/** What is written here reaches the guest as input on its serial console. */
	consoleInput: Writable;
	monitor: Duplex;
	stub: Duplex;
	/** Resolves when QEMU is gone, and says why. */
	exited: Promise<Diagnosis>;
	kill: () => void;
};

/** Open file descriptors, which `spawnQemu()` passes to QEMU and then closes. */
export type Files = {initramfs?: number; memory?: number; devices?: number};

export const spawnQemu = (command: string[], files: Files, scratch: string): Qemu => {
	const {reader, writer} = openPipe(scratch);
	const allRead = new Promise(resolve => reader.on('close', resolve));
	// execa's types list only the descriptors up to 9, and it takes any.
	const passed = [files.initramfs, files.memory, files.devices].map(file => (file ?? 'ignore') as 9);
	const child = execa(...withParentDeathSignal(command), {
		stdio: ['pipe', writer as 9, 'pipe', 'pipe', 'pipe', ...passed],
		buffer: {stderr: true, stdout: false, fd3: false, fd4: false},
		// A heap of huge pages halves the page faults of QEMU's start.
		env: {GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1:glibc.malloc.top_pad=8388608'},
		// In its own process group, QEMU does not see the terminal's Ctrl-C before we do.
		detached: true,
		reject: false,
	});
	for (const descriptor of [writer, ...Object.values(files)]) {
		fs.closeSync(descriptor);
	}

	const monitor = child.stdio[inherited.monitor] as Duplex;
	const stub = child.stdio[inherited.stub] as Duplex;
	for (const stream of [child.stdin, monitor, stub]) {
		// A request can race with QEMU's exit, which `exited` reports.
		stream.on('error', () => undefined);
	}

	// The program may be a script that starts QEMU, and whatever it leaves behind would hold our pipes open.
	child.once('exit', () => child.pid !== undefined && kill(-child.pid));

	return {
		pid: child.pid,
		console: reader,
		consoleInput: child.stdin,
		monitor,
		stub,
		exited: child.then(async ({signal, exitCode, stderr, shortMessage}): Promise<Diagnosis> => {
			await allRead;
			const lastLines = stderr.trim().split('\n').slice(-5).join('\n');
			const failure = (summary: string): Diagnosis => ({
				kind: 'qemu',
				summary: `${summary}\n${addressSpaceAdvice()}`.trim(),
			});
			if (signal !== undefined) {
				return failure(`QEMU was killed by ${signal}. ${lastLines}`.trim());
			}

			if (lastLines.includes('terminating on signal')) {
				return {kind: 'qemu', summary: `QEMU was killed: ${lastLines}`};
			}

			// With -no-reboot, a reset ends QEMU.
			return exitCode === 0
				? {kind: 'fatal', summary: 'The guest rebooted or powered off.'}
				: failure(`QEMU failed: ${lastLines || shortMessage}`);
		}),
		kill: () => child.kill('SIGKILL'),
	};
};

/** Returns the descriptor of a new file that is already unlinked, so that not even a crash leaves it behind. */
export const unlinkedFile = (folder: string, contents: Buffer): number => {
	const file = path.join(folder, `guest-${randomUUID()}`);
	let descriptor: number | undefined;
	try {
		fs.mkdirSync(folder, {recursive: true});
		descriptor = fs.openSync(file, 'wx+', 0o600);
		fs.unlinkSync(file);
		fs.writeFileSync(descriptor, contents);
		return descriptor;
	} catch (error) {
		if (descriptor !== undefined) {
			fs.closeSync(descriptor);
		}

		throw new BootError(`Cannot write the guest's files in ${folder}: ${(error as Error).message}`);
	}
};
