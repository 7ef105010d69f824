import fs from 'node:fs';
import path from 'node:path';
import {join} from 'shlex';
import {runProgram} from '../../../qemu/processes/subprocess.js';
import {BuildError, explain} from '../../errors.js';
import {inherited, toolEnvironment} from '../../host/environment.js';
import {digest, createAtomic} from '../../host/files.js';
import {cachePath} from '../../host/paths.js';

const gccVariables = /^(CPATH|C_INCLUDE_PATH|LIBRARY_PATH|COMPILER_PATH|GCC_EXEC_PREFIX|DEPENDENCIES_OUTPUT)$/;

/**
 * Runs a compiler's command line, and resolves to its warnings. `source` names the program in an error message. Only
 * the user's own C is compiled with the user's environment.
 */
export const compile = async (
	source: string,
	[compiler = '', ...args]: string[],
	output: string,
	author: 'aufair' | 'user',
): Promise<string> => {
	let warnings = '';
	await createAtomic(output, async temporary => {
		const folder = path.dirname(temporary);
		const {failed, stderr, shortMessage} = await runProgram(compiler, [...args, '-o', temporary], {
			reject: false,
			env: author === 'user' ? {TMPDIR: folder} : toolEnvironment(folder),
			extendEnv: author === 'user',
		});
		if (failed) {
			const {base, name} = path.parse(source);
			const command = join([compiler, ...args, '-o', name]);
			const set = author === 'user' ? Object.keys(inherited(gccVariables)) : [];
			const remark = set.length > 0 ? `, with ${set.join(' and ')} from the environment` : '';
			const cause = `${base} did not compile${remark}.`;
			throw new BuildError(explain(cause, command, stderr || (shortMessage ?? '')));
		}

		warnings = stderr;
	});
	return warnings;
};

/**
 * Compiles our own C statically. For a guest, `compiler` links against musl, which runs on every kernel line.
 * Warnings are errors, and the result is cached by the contents of the inputs and headers.
 */
export const compileCached = async (
	compiler: string[],
	inputs: string[],
	headers: string[],
	flags: string[] = [],
): Promise<string> => {
	const allFlags = ['-Wall', '-Wextra', '-Werror', '-ffunction-sections', '-Wl,--gc-sections', '-s', ...flags];
	const key = digest(...compiler, ...allFlags, ...[...inputs, ...headers].map(file => digestOf(file)));
	const output = cachePath(
		'programs',
		`${path.parse(inputs[0] ?? '').name}-${key}${flags.includes('-c') ? '.o' : ''}`,
	);
	if (!fs.existsSync(output)) {
		await compile(inputs[0] ?? '', [...compiler, '-static', '-O2', ...allFlags, ...inputs], output, 'aufair');
	}

	return output;
};

const digests = new Map<string, string>();

// Digests are memoized, because every program has the same headers and library.
const digestOf = (file: string): string => {
	const known = digests.get(file) ?? digest(fs.readFileSync(file));
	digests.set(file, known);
	return known;
};

export const filesIn = (folder: string, extension: string): string[] =>
	fs
		.readdirSync(folder)
		.filter(name => name.endsWith(extension))
		.sort()
		.map(name => path.join(folder, name));
