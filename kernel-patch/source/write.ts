/** Changes several files of a tree, all or none, even if the process is killed. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import type {Change} from '../edits/change.js';
import {PatchError} from '../errors.js';
import {escapes} from './archive-entries.js';

/** New versions are written in this folder of the tree, and then take their files' places by one rename each. */
const pendingFolder = '.aufair-pending';

/** The journal has both versions of each file. It exists from before the first is changed until after the last. */
const journalIn = (root: string): string => path.join(root, pendingFolder, 'journal.json');

const journalSchema = z.object({
	format: z.literal('aufair-pending'),
	version: z.literal(1),
	changes: z.array(
		z.object({
			path: z.string().refine(name => !escapes(name)),
			before: z.string().optional(),
			after: z.string().optional(),
		}),
	),
});

/** It is synchronous, so a handled signal cannot come between two files. */
export const writeChanges = (root: string, changes: Change[]): void => {
	try {
		const commit = stage(root, changes);
		const journal = JSON.stringify({format: 'aufair-pending', version: 1, changes});
		fs.writeFileSync(`${journalIn(root)}.new`, journal, {flush: true});
		fs.renameSync(`${journalIn(root)}.new`, journalIn(root));
		commit();
	} catch (error) {
		undoInterruptedChanges(root);
		const message = `Cannot write to ${root}, which is left as it was: ${(error as Error).message}`;
		throw new PatchError(message, {cause: error});
	}

	removePendingFolder(root);
};

export const wasInterrupted = (root: string): boolean => fs.existsSync(journalIn(root));

/** Puts back what an unfinished `writeChanges()` has changed. Returns the paths that it was going to change. */
export const undoInterruptedChanges = (root: string): string[] => {
	const changes = wasInterrupted(root) ? readJournal(root) : [];
	const undoing = changes.flatMap(({path: name, before, after}): Change[] => {
		const file = path.join(root, name);
		const current = fs.existsSync(file) ? fs.readFileSync(file, 'latin1') : undefined;
		if (current !== before && current !== after) {
			throw new PatchError(
				`${name}: was edited after an interrupted change of ${root}, and undoing that would lose the edit. ` +
					`Take the edit out, or delete ${pendingFolder} there and use --revert.`,
			);
		}

		return current === before ? [] : [{path: name, before: after, after: before}];
	});
	stage(root, undoing)();
	removePendingFolder(root);
	return changes.map(change => change.path);
};

/** Writes the new versions, and returns the function that puts them in place. */
const stage = (root: string, changes: Change[]): (() => void) => {
	const files = changes.map((change, index) => ({
		...change,
		file: path.join(root, change.path),
		staged: path.join(root, pendingFolder, `${index}`),
	}));
	for (const {file, staged, before, after} of files) {
		fs.mkdirSync(path.dirname(staged), {recursive: true});
		fs.rmSync(staged, {force: true});
		if (after !== undefined) {
			fs.writeFileSync(staged, after, {encoding: 'latin1', flush: true});
			if (before !== undefined) {
				fs.chmodSync(staged, fs.statSync(file).mode);
			}
		}
	}

	return () => {
		for (const {file, staged, after} of files) {
			if (after === undefined) {
				fs.rmSync(file, {force: true});
			} else {
				fs.mkdirSync(path.dirname(file), {recursive: true});
				fs.renameSync(staged, file);
			}
		}
	};
};

const readJournal = (root: string): z.infer<typeof journalSchema>['changes'] => {
	try {
		return journalSchema.parse(JSON.parse(fs.readFileSync(journalIn(root), 'utf8'))).changes;
	} catch {
		throw new PatchError(`${journalIn(root)} is damaged, or from a later aufair. Delete it, and use --revert.`);
	}
};

const removePendingFolder = (root: string): void => {
	if (fs.existsSync(path.join(root, pendingFolder))) {
		fs.rmSync(path.join(root, pendingFolder), {recursive: true});
	}
};
