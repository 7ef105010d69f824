import fs from 'node:fs';
import path from 'node:path';
import {InputError} from '../errors.js';
import {silent} from '../events.js';
import {Ledger, ledgerFile} from './ledger.js';
import {withLock} from './lock.js';

/** Creates a folder and marks it as aufair's. Throws if it already holds files and lacks that mark. */
export const claimFolder = async (folder: string): Promise<void> => {
	const isClaimed = (): boolean => fs.existsSync(path.join(folder, ledgerFile));
	if (isClaimed()) {
		return;
	}

	await withLock(folder, silent, async () => {
		if (isClaimed()) {
			return;
		}

		if (fs.existsSync(folder) && (!fs.statSync(folder).isDirectory() || fs.readdirSync(folder).length > 0)) {
			throw new InputError(`${folder} was not made by aufair. Move it, or choose another --out.`);
		}

		await new Ledger(folder, () => undefined).save();
	});
};

/**
 * Calls `fill` to write files into an empty draft, and then puts them in the place of aufair's earlier files in
 * `folder`. If two runs do so at once, each leaves a complete set, and the later one stays.
 */
export const replaceOutput = async <T>(
	folder: string,
	note: (text: string) => void,
	fill: (draft: string) => Promise<T>,
): Promise<T> => {
	await claimFolder(folder);
	removeAbandonedDrafts(folder);
	const draft = path.resolve(folder, `${draftPrefix}${process.pid}`);
	const clear = (): void => fs.rmSync(draft, {recursive: true, force: true});
	process.once('exit', clear);
	try {
		fs.mkdirSync(draft);
		const result = await fill(draft);
		await withLock(folder, silent, async () => publish(draft, new Ledger(folder, note)));
		return result;
	} finally {
		process.off('exit', clear);
		clear();
	}
};

const publish = async (draft: string, ledger: Ledger): Promise<void> => {
	const names = fs
		.readdirSync(draft, {recursive: true, encoding: 'utf8'})
		.filter(name => fs.statSync(path.join(draft, name)).isFile());
	for (const name of names) {
		await ledger.write(name, async temporary => fs.promises.rename(path.join(draft, name), temporary));
	}

	await ledger.removeAll(names);
};

const draftPrefix = '.aufair-draft-';

const removeAbandonedDrafts = (folder: string): void => {
	for (const name of fs.readdirSync(folder)) {
		const pid = name.startsWith(draftPrefix) ? Number(name.slice(draftPrefix.length)) : 0;
		if (pid === process.pid || (pid > 0 && !fs.existsSync(`/proc/${pid}`))) {
			fs.rmSync(path.join(folder, name), {recursive: true, force: true});
		}
	}
};
