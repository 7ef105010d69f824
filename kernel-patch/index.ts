import {additions, removals} from './changes.js';
import type {Change} from './edits/change.js';
import {formatDiff} from './edits/diff.js';
import {writeChanges} from './edits/write.js';
import {PatchError} from './errors.js';
import type {Edition} from './lines/line.js';
import {resolveParameters, type Parameters} from './parameters.js';
import {installedParameters} from './source/installed.js';
import {readTree, type Tree} from './source/tree.js';
import {commitMessage, starterMessage} from './templates/message.js';

export type PatchOptions = Partial<Parameters> & {
	/** A kernel tree: a folder or a tar archive. */
	source: string;
	/** The exercise without its answer, in place of the whole class. */
	starter?: boolean;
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
	const changes = additions(tree, parameters, editionOf(tree, options.starter));
	const message = options.starter ? starterMessage(parameters) : commitMessage(parameters);
	return {...summarize(tree, parameters, changes), patch: Buffer.from(message + formatDiff(changes), 'latin1')};
};

/** Adds AUFAIR to a folder: all of it, or nothing. */
export const apply = async (options: PatchOptions): Promise<PatchSummary> => {
	const tree = await readFolderTree(options.source);
	const parameters = resolveParameters(options, tree.line);
	return commit(tree, parameters, additions(tree, parameters, editionOf(tree, options.starter)));
};

/** Takes AUFAIR out of a folder: all of it, or nothing. The parameters are read from the tree. */
export const revert = async ({source}: {source: string}): Promise<PatchSummary> => {
	const tree = await readFolderTree(source);
	const parameters = installedParameters(tree);
	if (parameters === undefined) {
		throw new PatchError(`${tree.line.classFile}: missing, so ${source} has no AUFAIR to revert.`);
	}

	const {classFile, starter} = tree.line;
	const isStarter = tree.files.get(classFile) === starter.files(parameters)[classFile];
	return commit(tree, parameters, removals(tree, parameters, editionOf(tree, isStarter)));
};

const editionOf = ({line}: Tree, starter = false): Edition => (starter ? line.starter : line);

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
