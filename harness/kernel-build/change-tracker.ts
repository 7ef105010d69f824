import fs from 'node:fs';
import path from 'node:path';
import {findImage} from '../../qemu/image/find.js';
import {isWithin, packagePath} from '../host/paths.js';
import {listSources} from './list-sources.js';
import {readBuildRecord} from './build-record.js';

/** Scanning a whole tree takes a second, so most calls scan only these folders. */
const hotFolders = ['kernel/sched', 'include/linux/sched'];
const fullScanEvery = 20;

/** Returns a function that tells whether the kernel's inputs, or the given image, have changed since its last call. */
export const changeTracker = async ({kernel, out}: {kernel?: string; out: string}): Promise<() => boolean> => {
	const {source = packagePath('kernel-patch'), configs = []} = (await readBuildRecord(out))?.request ?? {};
	const all = kernel === undefined ? [source, ...configs] : [await findImage(kernel)];
	const often =
		kernel === undefined && isTree(source) ? [...hotFolders.map(name => path.join(source, name)), ...configs] : all;
	let known = stampsOf(all);
	let calls = 0;
	return () => {
		const roots = ++calls % fullScanEvery === 0 ? all : often;
		const now = stampsOf(roots);
		const isBelow = (file: string): boolean => roots.some(root => isWithin(root, file));
		const before = [...known].filter(([file]) => isBelow(file));
		const changed = before.length !== now.size || before.some(([file, stamp]) => now.get(file) !== stamp);
		if (changed) {
			known = stampsOf(all);
		}

		return changed;
	};
};

const isTree = (folder: string): boolean => fs.existsSync(path.join(folder, 'Kbuild'));

/** Matches the swap and backup files that editors keep beside an open file. */
const scratchFile = /(^|\/)(\.[^/]*|#[^/]*#|[^/]*~|4913)$/;

const stampsOf = (roots: string[]): Map<string, string> => {
	const files = roots.flatMap(root => {
		const isFolder = fs.statSync(root, {throwIfNoEntry: false})?.isDirectory();
		return isFolder
			? listSources(root)
					.filter(name => !scratchFile.test(name))
					.map(name => path.join(root, name))
			: [root];
	});
	return new Map(
		files.map(file => {
			const stats = fs.statSync(file, {throwIfNoEntry: false});
			return [file, `${stats?.size} ${stats?.mtimeMs}`];
		}),
	);
};
