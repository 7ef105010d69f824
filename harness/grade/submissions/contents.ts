import type {StarterFile} from './starters.js';

/** A source file, by its path inside the submission. The text is Latin-1, with LF line ends. */
export type SourceFile = {name: string; text: string; replaces?: StarterFile; isForTests?: boolean};

/** A file with a patch, or with the patches of several mails. */
export type PatchFile = {name: string; texts: string[]};

/** What is needed to tell the teacher which `--use` settles a doubt, and to follow one that was given. */
export type Choice = {
	label: string;
	chosen: string[];
	/** Where in the kernel the teacher has put a file, by its name. */
	places: Map<string, string>;
};

/** What counts in a submission. Patches are applied in their order, and `files` are laid over the result. */
export type SubmissionContents =
	| {kind: 'image'; name: string; file: string}
	| {kind: 'tree'; name: string; folder: string; isGuess?: boolean; trustsTimes?: boolean}
	| {kind: 'patch'; patches: PatchFile[]; files: SourceFile[]; choice: Choice}
	| {kind: 'files'; files: SourceFile[]; choice: Choice};

export type SourceContents = Exclude<SubmissionContents, {kind: 'image'}>;

/** Describes contents in one short line. */
export const describeContents = (contents: SubmissionContents): string => {
	switch (contents.kind) {
		case 'image': {
			return `kernel image ${contents.name}`;
		}

		case 'tree': {
			return `${contents.isGuess ? 'large archive, probably a kernel tree:' : 'kernel tree'} ${contents.name}`;
		}

		case 'patch': {
			const patches = listOf(contents.patches, 'patch', 'patches');
			return contents.files.length === 0 ? patches : `${patches}, and ${listOf(contents.files, 'file', 'files')}`;
		}

		case 'files': {
			return listOf(contents.files, 'file', 'files');
		}
	}
};

const listOf = (items: Array<{name: string}>, one: string, several: string): string => {
	const names = items.slice(0, 3).map(({name}) => name);
	const rest = items.length > names.length ? ` and ${items.length - names.length} more` : '';
	return `${items.length === 1 ? one : several} ${names.join(', ')}${rest}`;
};
