import fs from 'node:fs';
import path from 'node:path';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {listSources} from './list-sources.js';

/**
 * Makes objects that were built from the tree `other` serve the tree `source`. They get a time just before that of its
 * oldest file that differs. So make builds all that depends on such a file, and keeps what is older.
 */
export const adoptObjects = async (objects: string, source: string, other: string): Promise<void> => {
	let oldest = Date.now();
	for (const name of listSources(source)) {
		const [file, theirs] = [path.join(source, name), path.join(other, name)];
		const [own, their] = [file, theirs].map(each => fs.statSync(each, {throwIfNoEntry: false}));
		// A file that only one tree has is in no object.
		if (!own?.isFile() || !their?.isFile() || own.mtimeMs >= oldest) {
			continue;
		}

		// The same size and time mean the same file, as they do for rsync.
		const isUntouched = own.size === their.size && own.mtimeMs === their.mtimeMs;
		if (!isUntouched && !fs.readFileSync(file).equals(fs.readFileSync(theirs))) {
			oldest = own.mtimeMs;
		}
	}

	// The margin is for file systems whose clock is coarse.
	const time = `@${Math.floor(oldest / 1000) - 2}`;
	await runProgram('find', [objects, '-type', 'f', '-exec', 'touch', '-d', time, '{}', '+']);
};
