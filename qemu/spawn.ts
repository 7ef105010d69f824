import {randomUUID} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type {Duplex, Readable} from 'node:stream';
import {execa} from 'execa';
import {BootError} from './errors.js';
import {inherited} from './command.js';
import {tether} from './tether.js';

export type Qemu = {
	pid: number | undefined;
	console: Readable;
	monitor: Duplex;
	/** Resolves when QEMU is gone, with a sentence that says why. */
	exited: Promise<string>;
	kill: () => void;
};

/** Starts QEMU. The initramfs goes in a file without a name, so no way of dying leaves it behind. */
export const spawnQemu = (command: string[], initramfs: Buffer, scratch: string): Qemu => {
	const descriptor = namelessFile(scratch, initramfs);
	const child = execa(...tether(command), {
		// execa's types list only the descriptors up to 9, and it takes any.
		stdio: ['ignore', 'pipe', 'pipe', 'pipe', descriptor as 9],
		buffer: {stderr: true, stdout: false, fd3: false},
		// In its own process group, QEMU does not see the terminal's Ctrl-C before we do.
		detached: true,
		reject: false,
	});
	fs.closeSync(descriptor);
	const monitor = child.stdio[inherited.monitor] as Duplex;
	// A question can cross with QEMU's end, which `exited` reports.
	monitor.on('error', () => undefined);
	return {
		pid: child.pid,
		console: child.stdout,
		monitor,
		exited: child.then(({signal, exitCode, stderr, shortMessage}) => {
			const said = stderr.trim().split('\n').slice(-5).join('\n');
			if (signal !== undefined || said.includes('terminating on signal')) {
				return `QEMU was killed${signal === undefined ? `: ${said}` : ` by ${signal}.`}`;
			}

			// With -no-reboot, a reset ends QEMU.
			return exitCode === 0 ? 'The guest rebooted or powered off.' : `QEMU failed: ${said || shortMessage}`;
		}),
		kill: () => child.kill('SIGKILL'),
	};
};

const namelessFile = (folder: string, contents: Buffer): number => {
	const file = path.join(folder, `initramfs-${randomUUID()}`);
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

		throw new BootError(`Cannot write the initramfs in ${folder}: ${(error as Error).message}`);
	}
};
