import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {join} from 'shlex';
import {BuildError, explain} from '../errors.js';
import {digest, publish} from '../system/files.js';
import {cached} from '../system/paths.js';

/** Compiles a static program against musl, which runs on every kernel line. Resolves to the compiler's warnings. */
export const compile = async (inputs: string[], flags: string[], output: string): Promise<string> => {
	const command = (target: string): string[] => ['-static', '-O2', ...flags, '-o', target, ...inputs];
	let warnings = '';
	await publish(output, async temporary => {
		const {failed, stderr, shortMessage} = await execa('musl-gcc', command(temporary), {
			reject: false,
			env: {TMPDIR: path.dirname(temporary)},
		});
		if (failed) {
			const name = path.basename(inputs[0] ?? '');
			throw new BuildError(
				explain(
					`${name} did not compile.`,
					join(['musl-gcc', ...command(path.parse(name).name)]),
					stderr || (shortMessage ?? ''),
				),
			);
		}

		warnings = stderr;
	});
	return warnings;
};

/** For our own C: warnings are errors, and the result is cached by the contents of the inputs and headers. */
export const compileCached = async (inputs: string[], headers: string[], flags: string[] = []): Promise<string> => {
	const allFlags = ['-Wall', '-Wextra', '-Werror', '-ffunction-sections', '-Wl,--gc-sections', '-s', ...flags];
	const key = digest(...allFlags, ...[...inputs, ...headers].map(file => fs.readFileSync(file)));
	const output = cached('programs', `${path.parse(inputs[0] ?? '').name}-${key}${flags.includes('-c') ? '.o' : ''}`);
	if (!fs.existsSync(output)) {
		await compile(inputs, allFlags, output);
	}

	return output;
};

export const filesIn = (folder: string, extension: string): string[] =>
	fs
		.readdirSync(folder)
		.filter(name => name.endsWith(extension))
		.sort()
		.map(name => path.join(folder, name));
