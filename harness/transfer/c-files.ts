import fs from 'node:fs';
import path from 'node:path';
import {compile} from '../guest/files/compile.js';
import {withProgramFolder} from '../host/folders.js';
import {packagePath} from '../host/paths.js';
import {requireTools, toolPrefix} from '../host/requirements.js';
import type {GuestFiles} from './guest-files.js';
import {addLibraries} from './libraries.js';
import {hostFolder} from './programs.js';

export type CompileOptions = {
	/** Extra arguments for gcc. They follow the source files. */
	cflags?: string[];
	/** The value of SCHED_AUFAIR. */
	policy?: number;
	/** The guest's architecture. The default is the host's. */
	arch?: string;
};

/** Compiles C files as the host would, and adds the program. Resolves to its path in the guest, and gcc's warnings. */
export const addCompiled = async (
	guestFiles: GuestFiles,
	files: string[],
	options: CompileOptions,
): Promise<{program: string; warnings: string}> => {
	const [first = ''] = files;
	const program = `${hostFolder}/${path.basename(first, '.c')}`;
	const args = ['-g', '-pthread', ...policyFlags(files, options), ...files, ...(options.cflags ?? []), '-lm'];
	return {program, warnings: await compileAndAdd(guestFiles, program, first, args, 'user')};
};

/** Adds a library that keeps dynamically linked programs in the class. Resolves to the environment that loads it. */
export const addStayLibrary = async (guestFiles: GuestFiles): Promise<Record<string, string>> => {
	const [source, library] = [packagePath('userspace-tests/preload/stay.c'), '/lib/aufair-stay.so'];
	await compileAndAdd(guestFiles, library, source, ['-shared', '-fPIC', '-Wextra', source], 'aufair');
	return {LD_PRELOAD: library};
};

// The output is not cached, because the files may include headers that we do not track.
const compileAndAdd = async (
	guestFiles: GuestFiles,
	name: string,
	source: string,
	args: string[],
	author: 'aufair' | 'user',
): Promise<string> => {
	requireTools('boot', guestFiles.architecture);
	// ldd finds no libraries for a program that cannot run where it lies.
	return withProgramFolder(async folder => {
		const file = path.join(folder, 'program');
		const warnings = await compile(
			source,
			[`${toolPrefix(guestFiles.architecture)}gcc`, '-O2', '-Wall', ...args],
			file,
			author,
		);
		const contents = fs.readFileSync(file);
		guestFiles.put(name, {contents});
		await addLibraries(guestFiles, [{file, contents, executable: true}]);
		return warnings;
	});
};

// A macro would break a program that has a variable or an enum of this name.
const policyFlags = (files: string[], {policy}: CompileOptions): string[] => {
	const declares = (file: string): boolean => /\bSCHED_AUFAIR\s*=[^=]/.test(fs.readFileSync(file, 'latin1'));
	return policy === undefined || files.some(file => declares(file)) ? [] : [`-DSCHED_AUFAIR=${policy}`];
};
