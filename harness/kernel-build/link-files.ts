import fs from 'node:fs';
import path from 'node:path';
import type {UnpackedSource} from './source.js';

/**
 * Makes files of the source appear in `tree`. Hard links are quicker to make and to open, and take no space.
 * A user's folder gets symbolic ones, because an editor that saves by renaming would leave a hard link behind.
 */
export const linkFiles = (source: UnpackedSource, tree: string, names: string[]): void => {
	for (const folder of new Set(names.map(name => path.dirname(name)))) {
		fs.mkdirSync(path.join(tree, folder), {recursive: true});
	}

	let hard = source.immutable;
	for (const name of names) {
		const [from, to] = [path.join(source.folder, name), path.join(tree, name)];
		try {
			hard &&= tryHardLink(from, to);
			if (!hard) {
				fs.symlinkSync(from, to);
			}
		} catch (error) {
			if (!alreadyExists(error)) {
				throw error;
			}
		}
	}
};

// A hard link fails between two file systems, and on one that does not support them.
const tryHardLink = (from: string, to: string): boolean => {
	try {
		fs.linkSync(from, to);
		return true;
	} catch (error) {
		return alreadyExists(error);
	}
};

// A link exists already if an interrupted run has made it.
const alreadyExists = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'EEXIST';
