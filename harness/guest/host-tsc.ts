import type {Architecture} from '../../qemu/architectures/architecture.js';
import {quick, runProgram} from '../../qemu/subprocess.js';
import {packaged} from '../system/paths.js';
import {compileCached} from './compile.js';
import {userlandOf} from './userland.js';

/** In kHz. Unknown if the guest has no such counter, or the host cannot measure it; the guest then does. */
export const hostTscRate = async (architecture: Architecture): Promise<number | undefined> => {
	if (architecture.hostCounter === undefined) {
		return undefined;
	}

	const {muslGcc} = await userlandOf(architecture);
	const program = await compileCached(muslGcc, [packaged(architecture.hostCounter)], []);
	const {stdout} = await runProgram(program, [], {reject: false}, quick);
	return Number(stdout) || undefined;
};
