import fs from 'node:fs';
import {setTimeout as delay} from 'node:timers/promises';
import {execa} from 'execa';
import {join} from 'shlex';
import {packagePath} from '../../host/paths.js';

export const image = packagePath('build/bzImage');

const launcher = [process.execPath, packagePath('harness/bin/aufair.js')];

/** `via` is a command that starts it, such as taskset. */
export const aufair = (words, {via = [], ...options} = {}) => {
	const [program, ...rest] = [...via, ...launcher, ...words];
	return execa(program, rest, {reject: false, stdin: 'input' in options ? 'pipe' : 'ignore', ...options});
};

export const run = (words, options?) => aufair(['run', '--kernel', image, ...words], options);

/** The command as a line of shell. */
export const aufairLine = (...words) => join([...launcher, ...words]);

/** The live processes with this text on their command line, other than aufair itself. */
export const processesWith = text =>
	fs
		.readdirSync('/proc')
		.filter(name => /^\d+$/.test(name))
		.filter(pid => {
			try {
				const command = fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8');
				return command.includes(text) && !command.startsWith(process.execPath);
			} catch {
				return false;
			}
		})
		.map(Number);

/** For what another process does in its own time. ava's time-out ends a wait that is in vain. */
export const until = async condition => {
	while (!condition()) {
		await delay(50);
	}
};

/** Resolves to what a child prints from now on, once that matches. */
export const printed = (child, text) =>
	new Promise((resolve, reject) => {
		let seen = '';
		for (const stream of [child.stdout, child.stderr]) {
			stream.on('data', chunk => (seen += chunk).match(text) && resolve(seen));
		}

		child.on('close', () => reject(new Error(`It ended without printing ${text}:\n${seen}`)));
	});
