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
export const withLock = async <T>(target: string, listener: Listener, work: () => Promise<T>): Promise<T> => {
	await mkdir(path.dirname(target), {recursive: true});
	const file = await open(`${target}.lock`, 'w');
	// execa's types list only the descriptors up to 9, and it takes any.
	const stdin = file.fd as 9;
	try {
		const {failed} = await execa('flock', ['--nonblock', '0'], {stdin, reject: false});
		if (failed) {
			listener({type: 'stage', title: `Waiting for another run that uses ${shown(target)}`});
			await execa(...tether(['flock', '0']), {stdin});
		}

		return await work();
	} finally {
		await file.close();
	}
};
