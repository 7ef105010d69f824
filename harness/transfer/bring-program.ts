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
	/** Its path in the guest. */
	program: string;
	files: Entries;
	/** What it needs in its environment. */
	env: Record<string, string>;
	/** From the compiler, or about what stays behind. */
	warnings: string;
};

/** What a guest needs to run files of the host: C files compiled, or a program with its libraries or interpreter. */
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

/** `hint` follows the message that there is none. */
export const requireProgram = (name: string, hint = ''): string => {
	const file = findProgram(name);
	if (file === undefined) {
		throw new InputError(`${name} is no file or program on this machine.${hint}`);
	}

	return file;
};

export const isSource = (name: string): boolean => name.endsWith('.c');

/** Adds the program that is to run. Only C files come in numbers. */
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
	// A script looks for its neighbours by the path that it was started with.
	return {program: name.includes('/') || file === path.resolve(name) ? file : `${hostFolder}/${name}`, warnings: ''};
};
