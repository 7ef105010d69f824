import fs from 'node:fs';
import {inside} from '../../host/paths.js';
import {decodeName} from './decode.js';

/** An entry of a folder. Its path is kept as bytes, because a string cannot hold a name that is not UTF-8. */
export type FolderEntry = {name: string; file: Buffer; type: 'folder' | 'file' | 'other'};

/** What lies deeper than this in a submission is neither unpacked nor read. Linux itself needs about ten levels. */
export const maxDepth = 32;

/** Lists a folder in the order of its names. */
export const readWholeFolder = (folder: Buffer): FolderEntry[] =>
	fs
		.readdirSync(folder, {encoding: 'buffer', withFileTypes: true})
		.map(entry => ({name: decodeName(entry.name), file: inside(folder, entry.name), type: typeOf(entry)}))
		.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));

/** Whether a path leads to a hidden file, or to what file managers and archivers leave behind. */
export const isLitter = (name: string): boolean => /(^|\/)(\.[^/]*|__MACOSX|Thumbs\.db|desktop\.ini)$/.test(name);

export const readFolder = (folder: Buffer): FolderEntry[] =>
	readWholeFolder(folder).filter(({name}) => !isLitter(name));

export const typeOf = (entry: Pick<fs.Stats, 'isDirectory' | 'isFile'>): FolderEntry['type'] => {
	if (entry.isDirectory()) {
		return 'folder';
	}

	return entry.isFile() ? 'file' : 'other';
};

/** Whether a folder is the top of a kernel tree. A student's own Makefile beside a changed init/Kconfig is not. */
export const isTree = (folder: Buffer): boolean =>
	fs.existsSync(inside(folder, 'init/Kconfig')) &&
	/^PATCHLEVEL\b/m.test(readStart(inside(folder, 'Makefile')).toString());

/** Returns the first 256 KiB of a plain file, and nothing for anything else. */
export const readStart = (file: Buffer): Buffer => {
	const stats = fs.statSync(file, {throwIfNoEntry: false});
	if (!stats?.isFile()) {
		return Buffer.alloc(0);
	}

	const start = Buffer.alloc(Math.min(stats.size, 256 * 1024));
	const descriptor = fs.openSync(file, 'r');
	try {
		return start.subarray(0, fs.readSync(descriptor, start));
	} finally {
		fs.closeSync(descriptor);
	}
};
