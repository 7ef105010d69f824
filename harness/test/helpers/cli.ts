import fs from 'node:fs';
import {setTimeout as delay} from 'node:timers/promises';
import {execa} from 'execa';
import {join} from 'shlex';
import {packagePath} from '../../host/paths.js';

export const image = packagePath('build/bzImage');

const launcher = [process.execPath, packagePath('harness/bin/aufair.js')];

/** Runs the aufair command. `via` is a wrapper that starts it, such as taskset. */
export const aufair = (args, {via = [], ...options} = {}) => {
	const [program, ...rest] = [...via, ...launcher, ...args];
	return execa(program, rest, {reject: false, stdin: 'input' in options ? 'pipe' : 'ignore', ...options});
};

export const run = (args, options?) => aufair(['run', '--kernel', image, ...args], options);

/** An aufair command, quoted for a shell. */
export const aufairLine = (...args) => join([...launcher, ...args]);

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

/** Polls until `condition` holds. If it never does, ava's time-out ends the wait. */
export const until = async condition => {
	while (!condition()) {
		await delay(50);
	}
};

/** Collects a child's further output, and resolves to it as soon as it matches `text`. */
export const printed = (child, text) =>
	new Promise((resolve, reject) => {
		let seen = '';
		for (const stream of [child.stdout, child.stderr]) {
			stream.on('data', chunk => (seen += chunk).match(text) && resolve(seen));
		}

		child.on('close', () => reject(new Error(`It ended without printing ${text}:\n${seen}`)));
	});
