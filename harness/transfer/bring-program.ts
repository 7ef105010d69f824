import path from 'node:path';
import {defaultLineName, lineOf} from '../../kernel-patch/lines/index.js';
import type {Entries} from '../../qemu/initramfs/cpio.js';
import {InputError} from '../errors.js';
import {architectureNamed} from '../host/architecture.js';
import {addCompiled, type CompileOptions} from './c-files.js';
import {GuestFiles} from './guest-files.js';
import {libraryEnvironment} from './libraries.js';
import {addProgram, findProgram, hostFolder} from './programs.js';
import {addTerminfo} from './terminfo.js';

export type Brought = {
	/** The program's path in the guest. */
	program: string;
	files: Entries;
	/** The environment variables that the program needs. */
	env: Record<string, string>;
	/** The compiler's warnings, and notes about files that were left out. */
	warnings: string;
};

/**
 * Collects the files that a guest needs to run a program of the host. C files are compiled, and any other program gets
 * its libraries or its interpreter.
 */
export const bringProgram = async (names: string | string[], options: CompileOptions = {}): Promise<Brought> => {
	const guestFiles = new GuestFiles(architectureNamed(options.arch));
	const policy = (await lineOf(defaultLineName))?.policy;
	const brought = await addMainProgram(guestFiles, [names].flat(), {policy, ...options});
	addTerminfo(guestFiles);
	const warnings = [brought.warnings, ...guestFiles.notes].filter(Boolean).join('\n');
	return {...brought, warnings, files: guestFiles.entries, env: hostEnvironment()};
};

export const hostEnvironment = (): Record<string, string> => ({
	PATH: `${hostFolder}:/usr/sbin:/usr/bin:/sbin:/bin`,
	...libraryEnvironment(),
});

/** Finds a program on the host. If there is none, it throws an error whose message ends with `hint`. */
export const requireProgram = (name: string, hint = ''): string => {
	const file = findProgram(name);
	if (file === undefined) {
		throw new InputError(`${name} is no file or program on this machine.${hint}`);
	}

	return file;
};

export const isSource = (name: string): boolean => name.endsWith('.c');

/** Adds the program that is to run. `names` has several entries only for C files that form one program. */
export const addMainProgram = async (
	guestFiles: GuestFiles,
	names: string[],
	options: CompileOptions,
): Promise<Pick<Brought, 'program' | 'warnings'>> => {
	const [name = ''] = names;
	const [file = requireProgram(name)] = names.map(each => requireProgram(each));
	if (isSource(name)) {
		return addCompiled(guestFiles, names, options);
	}

	await addProgram(guestFiles, file, name);
	// A script finds the files beside it by the path that it was started with.
	return {program: name.includes('/') || file === path.resolve(name) ? file : `${hostFolder}/${name}`, warnings: ''};
};
