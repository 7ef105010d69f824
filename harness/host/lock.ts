import {mkdir, open, type FileHandle} from 'node:fs/promises';
import path from 'node:path';
import {NoAnswer} from '../../qemu/errors.js';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {BuildError} from '../errors.js';
import type {Listener} from '../events.js';
import {displayPath} from './paths.js';

/**
 * Runs `work` while no other aufair holds `<target>.lock`. The lock belongs to our open file,
 * so the host kernel drops it however this process ends.
 *
 * The holder touches the file every second. A wait lasts as long as it does so, and at most `patience` seconds more.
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

		return holding(file, work);
	});

/** The same, but it does nothing if another run holds the lock. */
export const ifUnlocked = async (target: string, work: () => Promise<void>): Promise<void> =>
	withLockFile(target, async file => ((await tryLock(file, 0)) ? holding(file, work) : undefined));

const withLockFile = async <T>(target: string, work: (file: FileHandle) => Promise<T>): Promise<T> => {
	await mkdir(path.dirname(target), {recursive: true});
	const file = await open(`${target}.lock`, 'a');
	return work(file).finally(async () => file.close());
};

const takenStatus = 75;

const tryLock = async (file: FileHandle, seconds: number): Promise<boolean> => {
	const words = ['--timeout', `${seconds}`, '--conflict-exit-code', `${takenStatus}`, '0'];
	// execa's types list only the descriptors up to 9, and it takes any.
	const {exitCode, stderr, shortMessage} = await runProgram('flock', words, {stdin: file.fd as 9, reject: false});
	if (exitCode !== 0 && exitCode !== takenStatus) {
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
				`The process that holds ${displayPath(target)}.lock has shown no sign of life for ${timeoutSeconds} s. ` +
					'It may be a run that was stopped with Ctrl-Z; lslocks names it.',
			);
		}
	}
};

const holding = async <T>(file: FileHandle, work: () => Promise<T>): Promise<T> => {
	// Unlike a change of its times, this needs only the right to write.
	const heartbeat = setInterval(() => void file.truncate().catch(() => undefined), 1000);
	return work().finally(() => clearInterval(heartbeat));
};
