import fs from 'node:fs';
import path from 'node:path';
import {byPath, hooksFor, required} from '../changes.js';
import {reversed, type Change} from '../edits/change.js';
import {formatDiff} from '../edits/diff.js';
import {PatchError} from '../errors.js';
import type {Parameters} from '../parameters.js';
import type {Tree} from '../source/tree.js';
import {findUnpatchedFiles, patchedPaths} from './unpatched-files.js';
import {readRecord, recordFile, recordOf, undo, type PatchRecord} from './record.js';

export type Removal = {
	changes: Change[];
	/**
	 * This is set if files are restored from an unpatched tree. `base` names that tree, and `change` creates the patch
	 * that holds everything that is overwritten.
	 */
	saved?: {base: string; change: Change};
};

export type RemovalOptions = {
	base?: string;
	/**
	 * This is set if another patch is to follow. A starter may replace only a starter, and the whole class only the
	 * whole class, so that an upgrade never replaces a student's work.
	 */
	upgradeTo?: {starter: boolean};
};

/**
 * Plans the changes that remove AUFAIR from a tree. None of the user's edits is lost: each one stays, is saved in a
 * patch, or makes this throw.
 */
export const planRemoval = async (tree: Tree, parameters: Parameters, options: RemovalOptions): Promise<Removal> => {
	const {base, upgradeTo} = options;
	const exact = base === undefined ? await undoExactly(tree, parameters) : undefined;
	// Without a record, the whole class is recognized by its page in Documentation/. Anything else may be somebody's
	// own solution.
	const isWholeClass = exact ? !exact.starter : [...tree.files.keys()].some(name => name.includes('/sched-aufair.'));
	if (upgradeTo !== undefined && !(upgradeTo.starter ? exact?.starter : isWholeClass)) {
		const [name] = patchedPaths(tree);
		throw new PatchError(
			`${name}: has AUFAIR, so ${tree.origin} is already patched, and not with what you ask for. ` +
				'Use --revert first.',
		);
	}

	return exact ?? replaceFromBase(tree, parameters, base);
};

const undoExactly = async (tree: Tree, parameters: Parameters): Promise<(Removal & {starter: boolean}) | undefined> => {
	const undone = async (record: PatchRecord): Promise<Removal & {starter: boolean}> => ({
		changes: await undo(tree, record),
		starter: record.starter,
	});

	const record = await readRecord(tree);
	if (record !== undefined) {
		return undone(record).catch((error: Error) => {
			const advice = `To remove them too, and keep them in a patch, delete ${recordFile} or give --base.`;
			throw error instanceof PatchError ? new PatchError(`${error.message}\n${advice}`) : error;
		});
	}

	// patch and git leave no record, but the tree may have just what this version would have recorded.
	const attempts = await Promise.allSettled(
		[false, true].map(async starter => undone(recordOf(tree, parameters, starter))),
	);
	return attempts.find(attempt => attempt.status === 'fulfilled')?.value;
};

const replaceFromBase = async (tree: Tree, parameters: Parameters, given: string | undefined): Promise<Removal> => {
	// Only files that mention AUFAIR are restored, so one that is gone would stay so.
	hooksFor(tree, tree.line.hooks(parameters)).forEach(([name]) => required(tree, name));
	const base = await findUnpatchedFiles(tree, given);
	const changes = byPath(
		patchedPaths(tree).map(name => ({path: name, before: tree.files.get(name), after: base.files.get(name)})),
	);
	const removed = formatDiff(reversed(changes));
	return {
		changes,
		saved: {base: base.name, change: {path: freeName(tree.origin), before: undefined, after: removed}},
	};
};

const freeName = (folder: string, number = 1): string => {
	const name = `aufair-removed${number === 1 ? '' : `-${number}`}.patch`;
	return fs.lstatSync(path.join(folder, name), {throwIfNoEntry: false}) ? freeName(folder, number + 1) : name;
};
