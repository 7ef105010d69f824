import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {lookupLimits, runProgram} from '../../../qemu/processes/subprocess.js';
import {packagePath} from '../../host/paths.js';
import {compileCached} from '../files/compile.js';
import {userlandOf} from '../files/userland.js';

/** In kHz. Unknown if the guest has no such counter, or the host cannot measure it; the guest then does. */
export const hostTscRate = async (architecture: Architecture): Promise<number | undefined> => {
	if (architecture.hostCounter === undefined) {
		return undefined;
	}

	const {muslGcc} = await userlandOf(architecture);
	const program = await compileCached(muslGcc, [packagePath(architecture.hostCounter)], []);
	const {stdout} = await runProgram(program, [], {reject: false}, lookupLimits);
	return Number(stdout) || undefined;
};
