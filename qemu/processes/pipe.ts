import {randomUUID} from 'node:crypto';
import fs from 'node:fs';
import {Socket} from 'node:net';
import os from 'node:os';
import path from 'node:path';
import {execaSync} from 'execa';
import {BootError} from '../errors.js';

/**
 * Opens a real pipe, which holds 64 KiB. What Node.js calls a pipe is a socket, and holds only a few hundred of the
 * serial port's one-byte writes. When that is full, the guest waits for the host, or drops characters.
 */
export const openPipe = (folder: string): {reader: Socket; writer: number} => {
	const file = makeFifo([folder, os.tmpdir()]);
	try {
		const fd = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		const writer = fs.openSync(file, fs.constants.O_WRONLY);
		return {reader: new Socket({fd, readable: true, writable: false}), writer};
	} finally {
		fs.unlinkSync(file);
	}
};

/** Not every file system can hold a pipe, so this takes the first of the folders that can. */
const makeFifo = (folders: string[]): string => {
	const errors = [];
	for (const folder of folders) {
		const file = path.join(folder, `aufair-console-${randomUUID()}`);
		const limit = {timeout: 60_000, killSignal: 'SIGKILL'} as const;
		const {failed, stderr, shortMessage} = execaSync('mkfifo', ['-m', '600', file], {reject: false, ...limit});
		if (!failed) {
			return file;
		}

		errors.push(stderr || shortMessage);
	}

	const advice = 'Set TMPDIR to a folder on a Linux file system.';
	throw new BootError(`The guest's console needs a named pipe. ${advice}\n${errors.join('\n')}`);
};
