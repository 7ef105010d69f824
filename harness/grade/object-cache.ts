import fs from 'node:fs';
import path from 'node:path';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {digest, createAtomic} from '../host/files.js';
import type {Changes} from './changes.js';

/**
 * Submissions can share objects if they differ only in the C files that they wrote or edited, which are their
 * `ownSources`. Headers and Makefiles, which affect all objects, are then the same. So one build leaves what the other
 * would have made, except for the objects of those files.
 */
export type CacheKey = {key: string; ownSources: string[]};

export const cacheKeyOf = (changes: Changes, starter: Changes, context: string): CacheKey => {
	const isOwnSource = ([name, contents]: [string, string]): boolean =>
		name.endsWith('.c') && starter.get(name) !== contents;
	const shared = [...changes].filter(change => !isOwnSource(change)).sort(([a], [b]) => (a < b ? -1 : 1));
	return {
		key: digest(context, ...shared.flat()),
		ownSources: [...changes].filter(change => isOwnSource(change)).map(([name]) => name),
	};
};

const maxEntries = 6;

/** Caches folders of objects from which a build can start. The least recently used entries are evicted. */
export class ObjectCache {
	constructor(private readonly folder: string) {}

	/** Replaces `objects` with a copy of the cache entry `name`, if there is one. */
	async restore(name: string, objects: string): Promise<void> {
		const entry = path.join(this.folder, name);
		if (fs.existsSync(entry)) {
			fs.utimesSync(entry, new Date(), new Date());
			fs.rmSync(objects, {recursive: true, force: true});
			await runProgram('cp', ['-a', entry, objects]);
		}
	}

	/** Keeps a copy of `objects`, without anything that was made from the files in `ownSources`. */
	async save(name: string, objects: string, ownSources: string[]): Promise<void> {
		const entry = path.join(this.folder, name);
		if (fs.existsSync(entry)) {
			return;
		}

		await createAtomic(entry, async temporary => {
			await runProgram('cp', ['-a', objects, temporary]);
			dropMadeFrom(temporary, ownSources);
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

/** Matches the files that are linked from all objects, and so contain the submission's code. */
const linked = /^(\.?(tmp_)?vmlinux|System\.map|arch\/\w+\/boot\/(compressed\/)?\.?(vmlinux|(bz)?Image|piggy))/;

// kbuild's `.x.cmd` file names every source that went into `x`, even a C file that another one includes.
const dropMadeFrom = (objects: string, ownSources: string[]): void => {
	for (const name of fs.readdirSync(objects, {recursive: true, encoding: 'utf8'})) {
		const file = path.join(objects, name);
		const target = /^\.(.+)\.cmd$/.exec(path.basename(name))?.[1];
		const record = target === undefined || !fs.existsSync(file) ? '' : fs.readFileSync(file, 'latin1');
		if (target !== undefined && ownSources.some(source => record.includes(source))) {
			fs.rmSync(path.join(path.dirname(file), target), {recursive: true, force: true});
			fs.rmSync(file);
		} else if (linked.test(name)) {
			fs.rmSync(file, {recursive: true, force: true});
		}
	}
};
