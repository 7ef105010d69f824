import type {Change} from './edits/change.js';
import {applyHook, type Hook, type Hooks} from './edits/hook.js';
import {PatchError} from './errors.js';
import type {PatchContents} from './lines/line.js';
import type {Parameters} from './parameters.js';
import type {Tree} from './source/tree.js';

/** Returns the changes that add AUFAIR to a tree. */
export const additions = (tree: Tree, parameters: Parameters, patchContents: PatchContents = tree.line): Change[] => {
	const created = filesFor(tree, patchContents.files(parameters)).map(([path, after]): Change => {
		if (tree.files.has(path)) {
			throw new PatchError(`${path}: already exists, so ${tree.origin} is already patched, at least in part.`);
		}

		return {path, before: undefined, after};
	});
	const edited = hooksFor(tree, patchContents.hooks(parameters)).map(([path, hooks]): Change => {
		const before = required(tree, path);
		if (/SCHED_AUFAIR|aufair_/.test(before)) {
			throw new PatchError(
				`${path}: already mentions AUFAIR, so ${tree.origin} is already patched, at least in part.`,
			);
		}

		return {path, before, after: hooks.reduce((source, hook) => applyHook(path, source, hook), before)};
	});
	return byPath([...created, ...edited]);
};

/** Returns the patch's new files as they are written into this tree's release. */
export const filesFor = (tree: Tree, files: Record<string, string>): Array<[string, string]> =>
	Object.entries(files).map(([path, text]) => [path, fitTo(tree, text)]);

/** Fits a new file, which may have been written for another release of the line, to this tree's release. */
export const fitTo = ({line: {laterReleases}, files}: Tree, text: string): string =>
	laterReleases?.fit(text, laterReleases.include(files)) ?? text;

// Skips the hooks of missing files in arch/, because courses often delete the architectures that they do not use.
export const hooksFor = ({files}: Tree, hooks: Hooks): Array<[string, Hook[]]> =>
	Object.entries(hooks).filter(([path]) => files.has(path) || !path.startsWith('arch/'));

export const required = (tree: Tree, path: string): string => {
	const source = tree.files.get(path);
	if (source === undefined) {
		throw new PatchError(`${path}: missing from ${tree.origin}.`);
	}

	return source;
};

export const byPath = (changes: Change[]): Change[] => changes.sort((a, b) => (a.path < b.path ? -1 : 1));
