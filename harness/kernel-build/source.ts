import fs from 'node:fs';
import path from 'node:path';
import {allLines, debianSource, defaultLineName} from '../../kernel-patch/lines/index.js';
import {isFolderSource, readTree} from '../../kernel-patch/source/tree.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {digest} from '../host/files.js';
import {findTool} from '../host/requirements.js';
import {checkBuildable} from './buildable.js';
import {listSources} from './list-sources.js';

export type Source = {
	/** The path of the tree or archive, as the user gave it. */
	origin: string;
	isFolder: boolean;
	/** A digest that changes whenever the source does. */
	identity: string;
};

export type UnpackedSource = {
	folder: string;
	/** Whether this is our own unpacked copy of an archive, which nobody edits. */
	immutable: boolean;
};

/** Finds the source: the one that the user gave, or else Debian's package of the line, or else a kernel.org release. */
export const locateSource = async (
	given: string | undefined,
	listener: Listener,
	line = defaultLineName,
): Promise<Source> => {
	const origin = given ?? (await sourceOfLine(line, listener));
	const isFolder = await isFolderSource(origin);
	if (isFolder) {
		checkBuildable(await readTree(origin));
	}

	const real = fs.realpathSync(origin);
	const stamps = isFolder
		? listSources(real)
				.map(name => name + stamp(path.join(real, name)))
				.join('\n')
		: stamp(real);
	return {origin, isFolder, identity: digest(real, stamps)};
};

const sourceOfLine = async (name: string, listener: Listener): Promise<string> => {
	const lines = await allLines();
	const line = lines.find(each => each.name === name);
	if (!line?.buildable) {
		const offered = lines.filter(({buildable}) => buildable).map(each => each.name);
		const advice = line ? `Linux ${name} is built by hand, from a tree of yours: docs/guest.md says how.` : '';
		throw new InputError(`--linux must be ${offered.join(' or ')}, not ${name}. ${advice}`.trim());
	}

	return findTool(debianSource(name)) ?? (await import('./download.js')).downloadRelease({line: name, listener});
};

const stamp = (file: string): string => {
	const stats = fs.statSync(file, {throwIfNoEntry: false});
	return ` ${stats?.size} ${stats?.mtimeMs}`;
};
