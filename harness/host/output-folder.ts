import fs from 'node:fs';
import path from 'node:path';
import {InputError} from '../errors.js';
import {silent} from '../events.js';
import {withLock} from './lock.js';

const mark = '.aufair';

/**
 * Has `fill` write a new folder, and then puts that in the place of `folder`.
 * Two runs at once each leave a whole folder, and the later one stays.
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
		fs.writeFileSync(path.join(draft, mark), '');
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
	if (fs.existsSync(folder) && fs.readdirSync(folder).length > 0 && !fs.existsSync(path.join(folder, mark))) {
		throw new InputError(
			`${folder} was not made by aufair, and would be replaced. Move it, or choose another --out.`,
		);
	}
};

/** Makes a folder of aufair's own, or takes one that it made before. */
export const claimFolder = (folder: string): void => {
	checkReplaceable(folder);
	fs.mkdirSync(folder, {recursive: true});
	fs.writeFileSync(path.join(folder, mark), '');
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
