/**
 * One file's contents before and after a change, as Latin-1 so that any byte survives. `undefined` means that the file
 * does not exist.
 */
export type Change = {path: string; before: string | undefined; after: string | undefined};

/** Returns a copy of `files` with the changes applied. */
export const withChanges = (files: ReadonlyMap<string, string>, changes: Change[]): Map<string, string> => {
	const result = new Map(files);
	for (const {path, after} of changes) {
		if (after === undefined) {
			result.delete(path);
		} else {
			result.set(path, after);
		}
	}

	return result;
};

/** Returns the changes that undo these. */
export const reversed = (changes: Change[]): Change[] =>
	changes.map(({path, before, after}) => ({path, before: after, after: before}));

/** Merges consecutive changes into one for each file, and drops the files that end up unchanged. */
export const combined = (changes: Change[]): Change[] => {
	const byFile = new Map<string, Change>();
	for (const change of changes) {
		byFile.set(change.path, {...(byFile.get(change.path) ?? change), after: change.after});
	}

	return [...byFile.values()].filter(({before, after}) => before !== after);
};
