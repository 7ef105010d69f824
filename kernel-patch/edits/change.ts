/** One file's contents before and after, as Latin-1 so that any byte survives. `undefined` is no file. */
export type Change = {path: string; before: string | undefined; after: string | undefined};

/** Some files as they are after the changes. */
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

/** One change for each file that differs in the end, out of changes that follow each other. */
export const combined = (changes: Change[]): Change[] => {
	const byFile = new Map<string, Change>();
	for (const change of changes) {
		byFile.set(change.path, {...(byFile.get(change.path) ?? change), after: change.after});
	}

	return [...byFile.values()].filter(({before, after}) => before !== after);
};
