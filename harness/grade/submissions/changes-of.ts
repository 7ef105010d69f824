import {applyPatches} from './apply-patches.js';
import type {Base, Changes} from './changes.js';
import type {SubmissionContents} from './contents.js';
import {placeFiles} from './place-files.js';

/** Returns how the kernel of a submission of patches or files differs from the base. Patching happens in `scratch`. */
export const changesOf = async (
	contents: Extract<SubmissionContents, {kind: 'patch' | 'files'}>,
	base: Base,
	scratch: string,
	signal: AbortSignal,
): Promise<Changes> => {
	const patches = contents.kind === 'patch' ? contents.patches : [];
	const texts = patches.flatMap(patch => patch.texts);
	const start = texts.length > 0 ? await applyPatches(texts, base, scratch, signal) : base.starter;
	const mainFiles = [...patches, ...contents.files.filter(({replaces}) => replaces === 'class')].map(
		({name}) => name,
	);
	return placeFiles(contents.files, start, base, {...contents.choice, mainFiles});
};
