import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {lookupLimits, runProgram} from '../../../qemu/processes/subprocess.js';
import {packagePath} from '../../host/paths.js';
import {compileCached} from '../files/compile.js';
import {userlandOf} from '../files/userland.js';

/**
 * Measures the host's TSC rate in kHz. Resolves to `undefined` if the guest has no TSC or the host cannot measure it,
 * in which case the guest's kernel calibrates its own clock.
 */
export const hostTscRate = async (architecture: Architecture): Promise<number | undefined> => {
	if (architecture.hostTscProgram === undefined) {
		return undefined;
	}

	const {muslGcc} = await userlandOf(architecture);
	const program = await compileCached(muslGcc, [packagePath(architecture.hostTscProgram)], []);
	const {stdout} = await runProgram(program, [], {reject: false}, lookupLimits);
	return Number(stdout) || undefined;
};
