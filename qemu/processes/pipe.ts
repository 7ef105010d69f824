import {randomUUID} from 'node:crypto';
import fs from 'node:fs';
import {Socket} from 'node:net';
import path from 'node:path';
import {execaSync} from 'execa';
import {BootError} from '../errors.js';

/**
 * Opens a real pipe, which holds 64 KiB. What Node.js calls a pipe is a socket, and holds only a few hundred of the
 * serial port's one-byte writes. When that is full, the guest waits for the host, or drops characters.
 */
export const openPipe = (folder: string): {reader: Socket; writer: number} => {
	const file = path.join(folder, `console-${randomUUID()}`);
	const limit = {timeout: 60_000, killSignal: 'SIGKILL'} as const;
	const {failed, stderr, shortMessage} = execaSync('mkfifo', ['-m', '600', file], {reject: false, ...limit});
	if (failed) {
		throw new BootError(`Cannot write the guest's files in ${folder}: ${stderr || shortMessage}`);
	}

	try {
		const fd = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		const writer = fs.openSync(file, fs.constants.O_WRONLY);
		return {reader: new Socket({fd, readable: true, writable: false}), writer};
	} finally {
		fs.unlinkSync(file);
	}
};
