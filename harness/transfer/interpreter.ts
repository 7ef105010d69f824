import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {InputError} from '../errors.js';
import {findTool} from '../system/requirements.js';

/** The guest's own is used for these. */
const guestShells = new Set(['sh', '/bin/sh', '/bin/busybox']);

export const isScript = (contents: Buffer): boolean => contents.toString('latin1', 0, 2) === '#!';

/** The host programs that a script's first line calls for. One that `env` looks up is `onPath`. */
export const interpretersOf = (name: string, contents: Buffer): Array<{file: string; onPath: boolean}> => {
	const [line = ''] = contents.toString('utf8', 2, 256).split('\n');
	if (line.includes('\r')) {
		throw new InputError(`${name} has CRLF line ends, and Linux cannot run such a script. Save it with LF.`);
	}

	const [first = '', ...rest] = line.trim().split(/[ \t]+/);
	const lookedUp = path.basename(first) === 'env' ? rest.filter(word => !/^-|=/.test(word)).slice(0, 1) : [];
	return [first, ...lookedUp]
		.filter(program => !guestShells.has(program))
		.map(program => {
			const file = program === '' ? undefined : findTool(program);
			if (file === undefined) {
				throw new InputError(`${name} is a script for "${program}", which this machine does not have.`);
			}

			return {file, onPath: !program.includes('/')};
		});
};

/** How to ask an interpreter for the folders without which it does not start. */
const questions: Array<[RegExp, string[]]> = [
	[/^python3[\d.]*$/, ['-I', '-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))']],
	[/^perl[\d.]*$/, ['-e', 'require strict; print $INC{"strict.pm"} =~ s,/strict.pm,,r']],
];

/** Large, and not needed to run a script. */
export const ballast = /^(__pycache__|test|idlelib|site-packages|config-.*)$/;

/** The standard library of a program, if it is an interpreter that has one. */
export const standardLibraryOf = async (program: string): Promise<string[]> => {
	const [, words] = questions.find(([name]) => name.test(path.basename(program))) ?? [];
	const answer = words === undefined ? '' : (await execa(program, words, {reject: false})).stdout;
	return answer && fs.existsSync(answer) ? [answer] : [];
};
