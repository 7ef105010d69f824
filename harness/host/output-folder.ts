import fs from 'node:fs';
import path from 'node:path';
import {InputError} from '../errors.js';
import {silent} from '../events.js';
import {withLock} from './lock.js';

const markerFile = '.aufair';

/**
 * Calls `fill` to write a new folder, and then replaces `folder` with it. If two runs do so at once, each leaves a
 * complete folder, and the later one stays.
 */
export const replaceFolder = async <T>(folder: string, fill: (draft: string) => Promise<T>): Promise<T> => {
	checkReplaceable(folder);
	const draft = path.resolve(`${folder}.draft-${process.pid}`);
	fs.mkdirSync(path.dirname(draft), {recursive: true});
	removeAbandonedDrafts(draft);
	const clear = (): void => fs.rmSync(draft, {recursive: true, force: true});
	process.once('exit', clear);
	try {
		fs.mkdirSync(draft);
		fs.writeFileSync(path.join(draft, markerFile), '');
		const result = await fill(draft);
		await withLock(folder, silent, async () => {
			fs.rmSync(folder, {recursive: true, force: true});
			fs.renameSync(draft, folder);
		});
		return result;
	} finally {
		process.off('exit', clear);
		clear();
	}
};

export const checkReplaceable = (folder: string): void => {
	if (fs.existsSync(folder) && fs.readdirSync(folder).length > 0 && !fs.existsSync(path.join(folder, markerFile))) {
		throw new InputError(
			`${folder} was not made by aufair, and would be replaced. Move it, or choose another --out.`,
		);
	}
};

/** Creates a folder and marks it as aufair's. Throws if it already holds files and lacks that marker. */
export const claimFolder = (folder: string): void => {
	checkReplaceable(folder);
	fs.mkdirSync(folder, {recursive: true});
	fs.writeFileSync(path.join(folder, markerFile), '');
};

const removeAbandonedDrafts = (own: string): void => {
	const prefix = path.basename(own).replace(/\d+$/, '');
	for (const name of fs.readdirSync(path.dirname(own))) {
		const pid = name.startsWith(prefix) ? Number(name.slice(prefix.length)) : 0;
		if (pid === process.pid || (pid > 0 && !fs.existsSync(`/proc/${pid}`))) {
			fs.rmSync(path.join(path.dirname(own), name), {recursive: true, force: true});
		}
	}
};
