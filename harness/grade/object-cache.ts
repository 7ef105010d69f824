import fs from 'node:fs';
import path from 'node:path';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {digest, createAtomic} from '../host/files.js';
import type {Changes} from './changes.js';

/**
 * Submissions can share objects if they differ only in C files of their own. Headers and Makefiles, which reach all
 * objects, are then the same. So what one build leaves is what the other would have made,
 * less the objects of those files.
 */
export type CacheKey = {key: string; own: string[]};

export const cacheKeyOf = (changes: Changes, starter: Changes, context: string): CacheKey => {
	const isOwn = ([name, contents]: [string, string]): boolean =>
		name.endsWith('.c') && starter.get(name) !== contents;
	const shared = [...changes].filter(change => !isOwn(change)).sort(([a], [b]) => (a < b ? -1 : 1));
	return {
		key: digest(context, ...shared.flat()),
		own: [...changes].filter(change => isOwn(change)).map(([name]) => name),
	};
};

const maxEntries = 6;

/** Folders of objects to start a build from. The least recently used make room. */
export class ObjectCache {
	constructor(private readonly folder: string) {}

	/** Replaces `objects` with a seed, if there is one of that name. */
	async restore(name: string, objects: string): Promise<void> {
		const entry = path.join(this.folder, name);
		if (fs.existsSync(entry)) {
			fs.utimesSync(entry, new Date(), new Date());
			fs.rmSync(objects, {recursive: true, force: true});
			await runProgram('cp', ['-a', entry, objects]);
		}
	}

	/** Keeps a copy of `objects`, without anything that was made from the files in `own`. */
	async save(name: string, objects: string, own: string[]): Promise<void> {
		const entry = path.join(this.folder, name);
		if (fs.existsSync(entry)) {
			return;
		}

		await createAtomic(entry, async temporary => {
			await runProgram('cp', ['-a', objects, temporary]);
			dropMadeFrom(temporary, own);
		});
		fs.utimesSync(entry, new Date(), new Date());
		const usedAt = (each: string): number => fs.statSync(path.join(this.folder, each)).mtimeMs;
		for (const old of fs
			.readdirSync(this.folder)
			.sort((a, b) => usedAt(b) - usedAt(a))
			.slice(maxEntries)) {
			fs.rmSync(path.join(this.folder, old), {recursive: true});
		}
	}
}

/** What is linked from all objects. */
const linked = /^(\.?(tmp_)?vmlinux|System\.map|arch\/\w+\/boot\/(compressed\/)?\.?(vmlinux|(bz)?Image|piggy))/;

// kbuild's record `.x.cmd` names every source that went into `x`, also a C file that another includes.
const dropMadeFrom = (objects: string, own: string[]): void => {
	for (const name of fs.readdirSync(objects, {recursive: true, encoding: 'utf8'})) {
		const file = path.join(objects, name);
		const target = /^\.(.+)\.cmd$/.exec(path.basename(name))?.[1];
		const record = target === undefined || !fs.existsSync(file) ? '' : fs.readFileSync(file, 'latin1');
		if (target !== undefined && own.some(source => record.includes(source))) {
			fs.rmSync(path.join(path.dirname(file), target), {recursive: true, force: true});
			fs.rmSync(file);
		} else if (linked.test(name)) {
			fs.rmSync(file, {recursive: true, force: true});
		}
	}
};
