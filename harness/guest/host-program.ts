import fs from 'node:fs';
import path from 'node:path';
import type {Entries} from '../../qemu/cpio.js';
import {librariesOf} from '../../qemu/libraries.js';
import {InputError} from '../errors.js';
import {cached} from '../system/paths.js';
import {demand, findTool} from '../system/requirements.js';
import {compile} from './compile.js';

export type Brought = {
	/** Its path in the guest. */
	program: string;
	files: Entries;
	/** From the compiler. */
	warnings: string;
};

/** What a guest needs to run a file of the host: a C file compiled, or a program with its libraries. */
export const bringProgram = async (name: string): Promise<Brought> => {
	const isFile = fs.statSync(name, {throwIfNoEntry: false})?.isFile();
	const onPath = name.includes('/') ? undefined : findTool(name);
	const file = isFile ? path.resolve(name) : onPath;
	if (file === undefined) {
		const hint = name.endsWith('.c') ? '' : ` For a command of the guest, write: aufair run -- ${name}`;
		throw new InputError(`${name} is no file or program on this machine.${hint}`);
	}

	const program = `/host/${path.basename(file, '.c')}`;
	if (file.endsWith('.c')) {
		const {contents, warnings} = await compileOnce(file);
		return {program, files: {[program]: {contents}}, warnings};
	}

	const contents = fs.readFileSync(file);
	if (!/^(.ELF|#!)/s.test(contents.toString('latin1', 0, 4))) {
		throw new InputError(`${name} is neither a C file, nor an ELF program, nor a script that starts with #!.`);
	}

	const {entries, missing} = await librariesOf(file);
	if (missing.length > 0) {
		throw new InputError(`${name} needs libraries that this machine does not have: ${missing.join(', ')}.`);
	}

	return {program, files: {...entries, [program]: {contents}}, warnings: ''};
};

// Not cached: the file may include headers that we know nothing of.
const compileOnce = async (file: string): Promise<{contents: Buffer; warnings: string}> => {
	demand('boot');
	const output = cached('programs', `own-${process.pid}`);
	const warnings = await compile([file], ['-Wall', '-g', '-pthread'], output);
	const contents = fs.readFileSync(output);
	fs.rmSync(output);
	return {contents, warnings};
};
