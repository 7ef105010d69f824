import fs from 'node:fs/promises';
import path from 'node:path';
import {inside} from './paths.js';

/** A path of this length leaves room for one more name, on any file system. */
const longPath = 2048;

/** Removes a folder, even one with read-only folders, names in any encoding, or paths too long for a system call. */
export const removeFolder = async (folder: string): Promise<void> => {
	const stats = await fs.lstat(folder).catch(() => undefined);
	if (!stats?.isDirectory()) {
		await fs.rm(folder, {force: true});
		return;
	}

	const folders: Buffer[] = [Buffer.from(folder)];
	const empty = async (current: Buffer): Promise<void> => {
		const entries = await fs.readdir(current, {encoding: 'buffer', withFileTypes: true});
		const files = entries.filter(entry => !entry.isDirectory());
		await Promise.all(files.map(async ({name}) => fs.unlink(inside(current, name))));
		for (const {name} of entries.filter(entry => entry.isDirectory())) {
			const file = inside(current, name);
			await fs.chmod(file, 0o700);
			if (file.length < longPath) {
				await empty(file);
				await fs.rmdir(file);
			} else {
				// The rest moves to the top, where its paths are short again.
				const moved = await fs.mkdtemp(path.join(folder, 'deep-'), 'buffer');
				await fs.rename(file, moved);
				folders.push(moved);
			}
		}
	};

	await fs.chmod(folder, 0o700);
	for (const each of folders) {
		await empty(each);
	}

	for (const each of folders.reverse()) {
		await fs.rmdir(each);
	}
};
