import fs from 'node:fs';
import {setTimeout as delay} from 'node:timers/promises';
import {execa} from 'execa';
import {packaged} from '../../system/paths.js';

export const image = packaged('build/bzImage');

export const aufair = (words, options = {}) =>
	execa(process.execPath, [packaged('harness/bin/aufair.js'), ...words], {
		reject: false,
		stdin: 'input' in options ? 'pipe' : 'ignore',
		...options,
	});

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

export const printed = (child, text) =>
	new Promise(resolve => {
		let seen = '';
		for (const stream of [child.stdout, child.stderr]) {
			stream.on('data', chunk => (seen += chunk).match(text) && resolve(seen));
		}
	});
