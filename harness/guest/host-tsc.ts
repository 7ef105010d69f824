import {execa} from 'execa';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {packaged} from '../system/paths.js';
import {compileCached} from './compile.js';
import {userlandOf} from './userland.js';

/** In kHz. Unknown if the guest has no such counter, or the host cannot measure it; the guest then does. */
export const hostTscRate = async (architecture: Architecture): Promise<number | undefined> => {
	if (architecture.hostCounter === undefined) {
		return undefined;
	}

	const {muslGcc} = await userlandOf(architecture);
	const {stdout} = await execa(await compileCached(muslGcc, [packaged(architecture.hostCounter)], []), {
		reject: false,
	});
	return Number(stdout) || undefined;
};
