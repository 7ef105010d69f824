/** Reads a download in one layout. */
import fs from 'node:fs';
import {isLitter, readWholeFolder, type FolderEntry} from '../folders.js';
import type {Layout, Owner, Owners} from './layout.js';

/** Each entry of a download is in exactly one of these lists, or is a folder around them. */
export type Reading = {
	layout: Layout;
	owners: Owners;
	/** The entries that fit no pattern, such as work that came by mail. Each stands for itself. */
	strays: FolderEntry[];
	/** The entries that are nobody's work: the system's own, tables, and what file managers leave behind. */
	leftOut: string[];
};

/** `exclude` matches what must not be read at all. */
export type Download = {folder: Buffer; exclude: (entry: FolderEntry) => boolean};

const maxWrappers = 3;

/** Returns the readings of the download's top folder and of each lone folder below it, from the outside in. */
export const readingsOf = (download: Download, layout: Layout, wrappers = maxWrappers): Reading[] => {
	const reading = readLevel(download, layout);
	const [only, ...others] = [...reading.strays, ...reading.owners.flatMap(({entry}) => entry ?? [])];
	if (wrappers === 0 || only?.type !== 'folder' || others.length > 0 || !isReadable(only.file)) {
		return [reading];
	}

	const inner = readingsOf({...download, folder: only.file}, layout, wrappers - 1);
	const outer = (each: Reading): string[] => [
		...reading.leftOut,
		...each.leftOut.map(name => `${only.name}/${name}`),
	];
	return [reading, ...inner.map(each => ({...each, leftOut: outer(each)}))];
};

const readLevel = ({folder, exclude}: Download, layout: Layout): Reading => {
	const all = entriesDownTo(layout.depth ?? 1, folder);
	const isForeign = (entry: FolderEntry): boolean =>
		exclude(entry) || isLitter(entry.name) || (layout.ownEntries?.test(pathOf(entry)) ?? false);
	const entries = all.filter(entry => !isForeign(entry));
	const matched = entries.flatMap(entry => {
		const owner = ownerOf(entry, layout);
		return owner === undefined ? [] : {owner, entry};
	});
	const owners = layout.complete?.(matched, folder) ?? matched;
	const owned = new Set(owners.map(({entry}) => entry));
	const strays = entries.filter(entry => !owned.has(entry) && !isTable(entry));
	const used = new Set([...owned, ...strays]);
	return {layout, owners, strays, leftOut: all.filter(entry => !used.has(entry)).map(entry => pathOf(entry))};
};

const entriesDownTo = (depth: number, folder: Buffer): FolderEntry[] =>
	readWholeFolder(folder).flatMap(entry => {
		const canEnter = depth > 1 && entry.type === 'folder' && !isLitter(entry.name) && isReadable(entry.file);
		const inner = canEnter ? entriesDownTo(depth - 1, entry.file) : [];
		return inner.length === 0 ? entry : inner.map(each => ({...each, name: `${entry.name}/${each.name}`}));
	});

const ownerOf = (entry: FolderEntry, {patterns}: Layout): Owner | undefined => {
	const groups: Partial<Record<string, string>> | undefined = patterns
		.map(pattern => pattern.exec(pathOf(entry))?.groups)
		.find(Boolean);
	if (groups === undefined) {
		return undefined;
	}

	const {name = '', last, id, file = '', attempt, key = `${name} ${id ?? ''}`} = groups;
	return {key, name: [name, last].filter(Boolean).join(' ') || `${id}`, id, file, attempt};
};

const pathOf = ({name, type}: FolderEntry): string => name.normalize() + (type === 'folder' ? '/' : '');

/** Systems add a table of the participants, and teachers keep their own files beside a download. */
const isTable = ({name, type}: FolderEntry): boolean => type === 'file' && /\.(xlsx?|csv)$|^aufair\.yml$/i.test(name);

const isReadable = (folder: Buffer): boolean => {
	try {
		fs.accessSync(folder, fs.constants.R_OK);
		return true;
	} catch {
		return false;
	}
};
