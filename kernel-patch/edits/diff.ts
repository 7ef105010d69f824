import {structuredPatch} from 'diff';
import type {Change} from './change.js';

/** Formats changes as a Git diff, which `patch -p1`, `git apply` and `git am` all read. */
export const formatDiff = (changes: Change[]): string => changes.map(change => fileDiff(change)).join('');

const fileDiff = ({path, before, after = ''}: Change): string => {
	const {hunks} = structuredPatch(path, path, before ?? '', after, undefined, undefined, {context: 3});
	return [
		`diff --git a/${path} b/${path}`,
		...(before === undefined ? ['new file mode 100644', '--- /dev/null'] : [`--- a/${path}`]),
		`+++ b/${path}`,
		...hunks.flatMap(hunk => [
			`@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
			...hunk.lines,
		]),
		'',
	].join('\n');
};

// In a unified diff, an empty range has the number of the line before it.
const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
