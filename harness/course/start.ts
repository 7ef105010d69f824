/** Gives a student a kernel tree with the starter. */
import fs from 'node:fs';
import path from 'node:path';
import {apply} from '../../kernel-patch/index.js';
import {defaultLineName, lineOf} from '../../kernel-patch/lines/index.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {isFolderSource, readTree, type Tree} from '../../kernel-patch/source/tree.js';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {folderProblem} from '../host/folders.js';
import {displayPath} from '../host/paths.js';
import {locateSource} from '../kernel-build/source.js';
import {extract, unpack} from '../kernel-build/unpack.js';

export type StartOptions = Partial<Parameters> & {source?: string; linux?: string; listener: Listener};

/** Resolves to the tree, and to whether it got the starter only now. A tree that has AUFAIR is left as it is. */
export const start = async (folder: string, options: StartOptions): Promise<{tree: Tree; isNew: boolean}> => {
	const {weights, slice, policy} = options;
	// This comes before a gigabyte is written. The tree's line then decides about the policy.
	resolveParameters({weights, slice}, {name: '', policy: 0});
	const isEmpty =
		!fs.existsSync(folder) || (fs.statSync(folder).isDirectory() && fs.readdirSync(folder).length === 0);
	if (isEmpty) {
		await makeTree(path.resolve(folder), options);
	} else if (!fs.existsSync(path.join(folder, 'init/Kconfig'))) {
		throw new InputError(
			`${folder} exists, and is no kernel tree. Name a new folder, such as ${path.join(folder, 'linux')}.`,
		);
	} else {
		const tree = await readTree(folder);
		if (installedParameters(tree) !== undefined) {
			return {tree, isNew: false};
		}
	}

	const {files} = await apply({source: folder, starter: true, weights, slice, policy});
	// With the times of the rest, these files are older than any edit, and objects of another build can serve them.
	const {mtime} = fs.statSync(path.join(folder, 'Makefile'));
	for (const name of isEmpty ? files : []) {
		fs.utimesSync(path.join(folder, name), mtime, mtime);
	}

	return {tree: await readTree(folder), isNew: true};
};

const makeTree = async (folder: string, {source, linux, listener}: StartOptions): Promise<void> => {
	const problem = folderProblem(folder, ['case', 'links']);
	if (problem !== undefined) {
		throw new InputError(`${displayPath(folder)} ${problem}. Choose a folder on a Linux file system.`);
	}

	if (source === undefined && (await lineOf(linux ?? defaultLineName))?.buildable === false) {
		throw new InputError(`aufair cannot get Linux ${linux}. Give its archive with --source.`);
	}

	fs.mkdirSync(path.dirname(folder), {recursive: true});
	if (source !== undefined && !(await isFolderSource(source))) {
		listener({type: 'stage', title: `Unpacking ${source}`});
		await extract(source, folder, () => undefined);
		return;
	}

	// The cache keeps the release, which `pack` compares the tree with.
	const from = source ?? (await unpack(await locateSource(undefined, listener, linux), listener)).folder;
	await readTree(from);
	listener({type: 'stage', title: `Copying the source to ${displayPath(folder)}`});
	const partial = `${folder}.aufair-partial`;
	fs.rmSync(partial, {recursive: true, force: true});
	await runProgram('cp', ['-R', '--preserve=timestamps', '--reflink=auto', `${from}/.`, partial]);
	fs.renameSync(partial, folder);
};
