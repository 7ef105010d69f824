import {randomUUID} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {compile} from '../guest/compile.js';
import {cached, packaged} from '../system/paths.js';
import {demand, toolPrefix} from '../system/requirements.js';
import type {Cargo} from './cargo.js';
import {addLibraries} from './libraries.js';
import {hostFolder} from './programs.js';

export type CompileOptions = {
	/** More for gcc, after the files. */
	cflags?: string[];
	/** The value of SCHED_AUFAIR. */
	policy?: number;
	/** The guest's architecture. By default, the host's. */
	arch?: string;
};

/** Compiles C files as the host would, and adds the program. Resolves to its path in the guest, and gcc's warnings. */
export const addCompiled = async (
	cargo: Cargo,
	files: string[],
	options: CompileOptions,
): Promise<{program: string; warnings: string}> => {
	const [first = ''] = files;
	const program = `${hostFolder}/${path.basename(first, '.c')}`;
	const words = ['-g', '-pthread', ...policyFlags(files, options), ...files, ...(options.cflags ?? []), '-lm'];
	return {program, warnings: await addOutput(cargo, program, first, words)};
};

/** Adds a library that keeps dynamically linked programs in the class. Resolves to the environment that loads it. */
export const addStay = async (cargo: Cargo): Promise<Record<string, string>> => {
	const [source, library] = [packaged('userspace-tests/preload/stay.c'), '/lib/aufair-stay.so'];
	await addOutput(cargo, library, source, ['-shared', '-fPIC', '-Wextra', source]);
	return {LD_PRELOAD: library};
};

// Not cached: the files may include headers that we know nothing of.
const addOutput = async (cargo: Cargo, name: string, source: string, words: string[]): Promise<string> => {
	demand('boot', cargo.architecture);
	const file = cached('programs', `own-${randomUUID()}`);
	try {
		const warnings = await compile(
			source,
			[`${toolPrefix(cargo.architecture)}gcc`, '-O2', '-Wall', ...words],
			file,
		);
		const contents = fs.readFileSync(file);
		cargo.put(name, {contents});
		await addLibraries(cargo, [{file, contents, executable: true}]);
		return warnings;
	} finally {
		fs.rmSync(file, {force: true});
	}
};

// A macro would break a program that has a variable or an enum of this name.
const policyFlags = (files: string[], {policy}: CompileOptions): string[] => {
	const declares = (file: string): boolean => /\bSCHED_AUFAIR\s*=[^=]/.test(fs.readFileSync(file, 'latin1'));
	return policy === undefined || files.some(file => declares(file)) ? [] : [`-DSCHED_AUFAIR=${policy}`];
};
