import {mergeHooks} from '../edits/hook.js';
import {afterPatches} from '../templates/text.js';
import type {Line, PatchContents} from './line.js';

/** The new files and the hooks of each patch: the class, balancing, tracing and debug output, and the rescue. */
export type Patches = [PatchContents, PatchContents, PatchContents, PatchContents];

/**
 * Returns the series, the whole class and the starter. `starterFiles` replaces the files of the first patch that have
 * the answer.
 */
export const seriesOf = (
	patches: Patches,
	starterFiles: Record<string, string>,
): Pick<Line, 'files' | 'hooks' | 'series' | 'starter'> => {
	const prefix = (count: number): PatchContents => ({
		files: parameters =>
			Object.fromEntries(
				patches
					.slice(0, count)
					.flatMap(({files}) => Object.entries(files(parameters)))
					.map(([path, template]) => [path, afterPatches(count, template)]),
			),
		hooks: parameters => mergeHooks(...patches.slice(0, count).map(({hooks}) => hooks(parameters))),
	});

	const {files, hooks} = prefix(1);
	return {
		...prefix(patches.length),
		series: patches.map((_, index) => prefix(index + 1)),
		starter: {files: parameters => ({...files(parameters), ...starterFiles}), hooks},
	};
};
