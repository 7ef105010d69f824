import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../errors.js';
import {digest, readIfPresent, writeAtomic} from '../host/files.js';
import {linkFiles} from './link-files.js';
import {listSources} from './list-sources.js';
import type {UnpackedSource} from './source.js';

/**
 * Makes `tree` a patched copy of the source: real folders, links to the unchanged files, and the
 * patched files written out. Only what differs is touched, so make rebuilds only that.
 */
export const syncPatchedCopy = async (
	source: UnpackedSource,
	tree: string,
	patched: Map<string, string>,
): Promise<void> => {
	const stateFile = path.join(tree, stateName);
	const before = stateSchema.safeParse(JSON.parse((await readIfPresent(stateFile)) || '{}')).data;
	const sameSource = before?.folder === source.folder;
	if (!sameSource) {
		// Another tree's files may be older than our objects, and make would keep those.
		startOver(tree);
	}

	const old = sameSource ? before : {links: [], written: []};
	const written = [...patched.keys()];
	const isListCurrent =
		sameSource && source.immutable && old.links.length > 0 && digest(...written) === digest(...old.written);
	const links = isListCurrent ? old.links : listSources(source.folder).filter(name => !patched.has(name));
	for (const name of [...without(old.links, links), ...without(old.written, written)]) {
		fs.rmSync(path.join(tree, name), {force: true});
	}

	linkFiles(source, tree, without(links, old.links));
	for (const [name, contents] of patched) {
		const file = path.join(tree, name);
		if (!fs.existsSync(file) || fs.readFileSync(file, 'latin1') !== contents) {
			await writeAtomic(file, Buffer.from(contents, 'latin1'));
		}
	}

	if (!isListCurrent) {
		await writeAtomic(stateFile, JSON.stringify({folder: source.folder, links, written}));
	}
};

/** Creates `tree` with the patched files of the copy `other`, if any. They keep their mtimes, and so their objects. */
export const copyPatchedFiles = (source: UnpackedSource, other: string | undefined, tree: string): void => {
	const {folder, written} =
		other === undefined
			? {...source, written: []}
			: stateSchema.parse(JSON.parse(fs.readFileSync(path.join(other, stateName), 'utf8')));
	if (folder !== source.folder) {
		throw new Error(`${other} is a copy of another source.`);
	}

	fs.mkdirSync(tree);
	for (const name of written) {
		fs.cpSync(path.join(other ?? '', name), path.join(tree, name), {preserveTimestamps: true});
	}

	fs.writeFileSync(path.join(tree, stateName), JSON.stringify({folder, links: [], written}));
};

const stateSchema = z.object({folder: z.string(), links: z.array(z.string()), written: z.array(z.string())});

const stateName = '.aufair-mirror';

export const isPatchedCopy = (folder: string): boolean => fs.existsSync(path.join(folder, stateName));

// The state file is emptied and never removed, because it marks the folder as ours to clear.
const startOver = (tree: string): void => {
	fs.mkdirSync(tree, {recursive: true});
	const names = fs.readdirSync(tree);
	if (names.length > 0 && !names.includes(stateName)) {
		throw new InputError(
			`${tree} was not made by aufair, and would be replaced. Move it, or choose another --out.`,
		);
	}

	fs.writeFileSync(path.join(tree, stateName), '');
	for (const name of without(names, [stateName])) {
		fs.rmSync(path.join(tree, name), {recursive: true});
	}
};

const without = (names: string[], others: string[]): string[] => {
	const excluded = new Set(others);
	return names.filter(name => !excluded.has(name));
};
