import {mkdir, open, type FileHandle} from 'node:fs/promises';
import path from 'node:path';
import {NoAnswer} from '../../qemu/errors.js';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {BuildError} from '../errors.js';
import type {Listener} from '../events.js';
import {displayPath} from './paths.js';

/**
 * Runs `work` while no other aufair holds `<target>.lock`. The lock belongs to our open file, so the host kernel drops
 * it however this process ends.
 *
 * The holder touches the file every second. A waiter gives up when that has not happened for `timeoutSeconds`.
 */
export const withLock = async <T>(
	target: string,
	listener: Listener,
	work: () => Promise<T>,
	timeoutSeconds = 60,
): Promise<T> =>
	withLockFile(target, async file => {
		if (!(await tryLock(file, 0))) {
			listener({type: 'stage', title: `Waiting for another run that uses ${displayPath(target)}`});
			await waitForLock(file, target, timeoutSeconds);
		}

		return withHeartbeat(file, work);
	});

/** Runs `work` under the lock as `withLock()` does, but skips it if another run holds the lock. */
export const ifUnlocked = async (target: string, work: () => Promise<void>): Promise<void> =>
	withLockFile(target, async file => ((await tryLock(file, 0)) ? withHeartbeat(file, work) : undefined));

const withLockFile = async <T>(target: string, work: (file: FileHandle) => Promise<T>): Promise<T> => {
	await mkdir(path.dirname(target), {recursive: true});
	const file = await open(`${target}.lock`, 'a');
	return work(file).finally(async () => file.close());
};

const conflictStatus = 75;

const tryLock = async (file: FileHandle, seconds: number): Promise<boolean> => {
	const args = ['--timeout', `${seconds}`, '--conflict-exit-code', `${conflictStatus}`, '0'];
	// execa's types list only the descriptors up to 9, and it takes any.
	const {exitCode, stderr, shortMessage} = await runProgram('flock', args, {stdin: file.fd as 9, reject: false});
	if (exitCode !== 0 && exitCode !== conflictStatus) {
		throw new BuildError(`Cannot take a lock: ${stderr || shortMessage}`);
	}

	return exitCode === 0;
};

const waitForLock = async (file: FileHandle, target: string, timeoutSeconds: number): Promise<void> => {
	let [touched, silentFor] = [0, 0];
	while (!(await tryLock(file, 1))) {
		const {mtimeMs} = await file.stat();
		silentFor = mtimeMs === touched ? silentFor + 1 : 0;
		touched = mtimeMs;
		if (silentFor >= timeoutSeconds) {
			throw new NoAnswer(
				`The process that holds ${displayPath(target)}.lock has shown no sign of life ` +
					`for ${timeoutSeconds} s. ` +
					'It may be a run that was stopped with Ctrl-Z; lslocks names it.',
			);
		}
	}
};

const withHeartbeat = async <T>(file: FileHandle, work: () => Promise<T>): Promise<T> => {
	// Truncating to the same size updates the mtime and needs only write permission, whereas utimes() needs the owner.
	const touch = async (): Promise<void> => file.truncate((await file.stat()).size);
	const heartbeat = setInterval(() => void touch().catch(() => undefined), 1000);
	return work().finally(() => clearInterval(heartbeat));
};
