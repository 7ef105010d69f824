import fs from 'node:fs';
import path from 'node:path';
import {inside} from './folders.js';

/** A path of this length leaves room for one more name, on any file system. */
const longPath = 2048;

/** Removes a folder, even one with read-only folders, names in any encoding, or paths too long for a system call. */
export const removeFolder = (folder: string): void => {
	if (!fs.lstatSync(folder, {throwIfNoEntry: false})?.isDirectory()) {
		fs.rmSync(folder, {force: true});
		return;
	}

	const folders: Buffer[] = [Buffer.from(folder)];
	const empty = (current: Buffer): void => {
		for (const entry of fs.readdirSync(current, {encoding: 'buffer', withFileTypes: true})) {
			const file = inside(current, entry.name);
			if (!entry.isDirectory()) {
				fs.unlinkSync(file);
				continue;
			}

			fs.chmodSync(file, 0o700);
			if (file.length < longPath) {
				empty(file);
				fs.rmdirSync(file);
			} else {
				// The rest moves to the top, where its paths are short again.
				const moved = fs.mkdtempSync(path.join(folder, 'deep-'), 'buffer');
				fs.renameSync(file, moved);
				folders.push(moved);
			}
		}
	};

	fs.chmodSync(folder, 0o700);
	for (const each of folders) {
		empty(each);
	}

	for (const each of folders.reverse()) {
		fs.rmdirSync(each);
	}
};
