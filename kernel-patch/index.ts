import {additions, removals} from './changes.js';
import type {Change} from './edits/change.js';
import {formatDiff} from './edits/diff.js';
import {writeChanges} from './edits/write.js';
import {PatchError} from './errors.js';
import {resolveParameters, type Parameters} from './parameters.js';
import {installedParameters} from './source/installed.js';
import {readTree, type Tree} from './source/tree.js';
import {commitMessage} from './templates/message.js';

export type PatchOptions = Partial<Parameters> & {
	/** A kernel tree: a folder or a tar archive. */
	source: string;
};

export type PatchSummary = {
	/** The tree's kernel version. */
	release: string;
	parameters: Parameters;
	/** The paths that the patch touches. */
	files: string[];
};

/** Generates the patch for a tree, which it leaves untouched. */
export const generate = async (options: PatchOptions): Promise<PatchSummary & {patch: Buffer}> => {
	const tree = await readTree(options.source);
	const parameters = resolveParameters(options, tree.line);
	const changes = additions(tree, parameters);
	return {
		...summarize(tree, parameters, changes),
		patch: Buffer.from(commitMessage(parameters) + formatDiff(changes), 'latin1'),
	};
};

/** Adds AUFAIR to a folder: all of it, or nothing. */
export const apply = async (options: PatchOptions): Promise<PatchSummary> => {
	const tree = await readFolderTree(options.source);
	const parameters = resolveParameters(options, tree.line);
	return commit(tree, parameters, additions(tree, parameters));
};

/** Takes AUFAIR out of a folder: all of it, or nothing. The parameters are read from the tree. */
export const revert = async ({source}: {source: string}): Promise<PatchSummary> => {
	const tree = await readFolderTree(source);
	const parameters = installedParameters(tree);
	if (parameters === undefined) {
		throw new PatchError(`${tree.line.classFile}: missing, so ${source} has no AUFAIR to revert.`);
	}

	return commit(tree, parameters, removals(tree, parameters));
};

const readFolderTree = async (source: string): Promise<Tree> => {
	const tree = await readTree(source);
	if (!tree.isFolder) {
		throw new PatchError(`${source} is an archive, and only a folder can be changed in place. Unpack it first.`);
	}

	return tree;
};

const commit = (tree: Tree, parameters: Parameters, changes: Change[]): PatchSummary => {
	writeChanges(tree.origin, changes);
	return summarize(tree, parameters, changes);
};

const summarize = ({release}: Tree, parameters: Parameters, changes: Change[]): PatchSummary => ({
	release,
	parameters,
	files: changes.map(({path}) => path),
});
