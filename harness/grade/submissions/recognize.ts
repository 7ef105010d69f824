import path from 'node:path';
import type {PatchFile, SourceFile} from './contents.js';
import {fileDiffsIn, withoutColours} from './diff-format.js';
import {definesClass, starterFileAt, starterHeaderIn} from './starters.js';

/** Something that was found in a submission. One that `isAside` counts only if the teacher chooses it. */
export type Finding = {name: string; isAside?: boolean} & (
	| {kind: 'image'; file: string}
	| {kind: 'tree'; folder: string; isGuess?: boolean}
	| ({kind: 'patch'} & PatchFile)
	| ({kind: 'source'} & SourceFile)
	| {kind: 'program'; text: string}
	| {kind: 'unreadable'; reason: string}
	| {kind: 'other'}
);

/** Whether a file is of a format in which no solution can be built. Several of these are zip files. */
export const isDocument = (name: string): boolean =>
	/\.(pdf|docx?|xlsx?|pptx?|od[tspg]|pages|rtf|html?|ipynb|png|jpe?g|gif|svg|mp4)$/i.test(name);

export const isBackup = (name: string): boolean => /(~|#|\.(orig|rej|bak|old|save|sw.))$/i.test(name);

export const isSourceName = (name: string): boolean =>
	/(\.[chS]|(^|\/)(Makefile|Kbuild|Kconfig)[^/]*)$/.test(name) && !isBackup(name);

const isProse = (name: string): boolean =>
	/^readme(\.txt)?$|\.(md|markdown|rst|tex|adoc|org)$/i.test(path.basename(name));

/** Says what a text file is. Its content decides, and its name says only whether it is a report or a backup. */
export const recognizeText = (name: string, text: string): Finding => {
	const plain = withoutColours(text);
	const hasDiff = fileDiffsIn(plain).length > 0;
	const isPatch =
		/\.(patch|diff)(\.txt)?$/i.test(name) ||
		/^\s*(diff |--- |\*\*\* |commit |Index: |Only in |Binary )/.test(plain);
	if (hasDiff && (isPatch || !isSourceName(name))) {
		return {kind: 'patch', name, texts: [plain], isAside: isBackup(name) || isProse(name) || !isPatch};
	}

	const isProgram = /^\s*(int\s+|void\s+)?main\s*\(/m.test(text);
	const isNamedAsClass = /^(sched_)?aufair(-\d+| ?\(\d+\))?\.c$/i.test(path.basename(name));
	if ((isNamedAsClass || isPatch) && !definesClass(text) && text.includes('\0')) {
		return {kind: 'unreadable', name, reason: 'it is not UTF-8, nor UTF-16 with a byte-order mark'};
	}

	if (definesClass(text) || (isNamedAsClass && !isProgram)) {
		const isCode = isSourceName(name) || (/^\s*(\/[/*]|#\s*(include|if|define))/.test(text) && !isProse(name));
		const isAside = !isCode || isBackup(name) || (isProgram && !isNamedAsClass);
		return {kind: 'source', name, text, replaces: 'class', isAside};
	}

	if (!isSourceName(name)) {
		return {kind: 'other', name};
	}

	if (isProgram) {
		return {kind: 'program', name, text};
	}

	const replaces = name.endsWith('.h') ? (starterHeaderIn(text) ?? starterFileAt(name)) : undefined;
	return isForUserspace(name, text) ? {kind: 'other', name} : {kind: 'source', name, text, replaces};
};

const isForUserspace = (name: string, text: string): boolean =>
	path.basename(name).startsWith('Makefile')
		? !/^(obj-|\S+-(y|objs)\b)/m.test(text)
		: /^#\s*include <(stdio|stdlib|unistd|sched|pthread|sys\/\w+)\.h>/m.test(text) &&
			!/<linux\/|__KERNEL__/.test(text);
