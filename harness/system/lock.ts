import {mkdir, open} from 'node:fs/promises';
import path from 'node:path';
import {execa} from 'execa';
import {tether} from '../../qemu/tether.js';
import type {Listener} from '../events.js';
import {shown} from './paths.js';

/**
 * Runs `work` while no other aufair holds `<target>.lock`. The lock belongs to our open file,
 * so the host kernel drops it however this process ends.
 */
export const withLock = async <T>(target: string, listener: Listener, work: () => Promise<T>): Promise<T> =>
	withLockFile(target, async (stdin, isOurs) => {
		if (!isOurs) {
			listener({type: 'stage', title: `Waiting for another run that uses ${shown(target)}`});
			await execa(...tether(['flock', '0']), {stdin});
		}

		return work();
	});

/** The same, but it does nothing if another run holds the lock. */
export const ifUnlocked = async (target: string, work: () => Promise<void>): Promise<void> =>
	withLockFile(target, async (_stdin, isOurs) => (isOurs ? work() : undefined));

const withLockFile = async <T>(target: string, work: (descriptor: 9, isOurs: boolean) => Promise<T>): Promise<T> => {
	await mkdir(path.dirname(target), {recursive: true});
	const file = await open(`${target}.lock`, 'w');
	// execa's types list only the descriptors up to 9, and it takes any.
	const stdin = file.fd as 9;
	try {
		const {failed} = await execa('flock', ['--nonblock', '0'], {stdin, reject: false});
		return await work(stdin, !failed);
	} finally {
		await file.close();
	}
};
