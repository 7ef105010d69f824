/** Tells the kinds of files in a set of tests apart. */
import path from 'node:path';
import type {TestFiles} from './settings.js';

const namesWhere = (files: TestFiles, fits: (name: string, text: string) => boolean): string[] =>
	[...files]
		.filter(([name, text]) => fits(name, text))
		.map(([name]) => name)
		.sort();

const hasMain = (text: string): boolean =>
	/\bmain\s*\([^;{)]*\)[^;{]{0,80}\{|^\w*_MAIN\b/m.test(text.replaceAll(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' '));

export const mainFilesIn = (files: TestFiles): string[] =>
	namesWhere(files, (name, text) => name.endsWith('.c') && hasMain(text));

/** The C files without a main(). Those of a kernel are among them, and do not compile. */
export const helperFilesIn = (files: TestFiles): string[] =>
	namesWhere(files, (name, text) => name.endsWith('.c') && !hasMain(text));

export const otherLanguagesIn = (files: TestFiles): string[] =>
	namesWhere(files, (name, text) => /\.(cpp|cc|cxx|rs|go|java)$/.test(name) && hasMain(text));

/** The folders whose Makefile may build tests. One that comes first may build those of the later ones. */
export const makeFoldersIn = (files: TestFiles): string[] => {
	const mainFiles = mainFilesIn(files);
	const hasTests = (folder: string): boolean =>
		folder === '.' || mainFiles.some(name => name.startsWith(`${folder}/`));
	const makefiles = namesWhere(
		files,
		(name, text) =>
			/^(GNUm|M|m)akefile$/.test(path.basename(name)) && !/^(obj-\S+|PATCHLEVEL)\s*[+:]?=/m.test(text),
	);
	const folders = makefiles.map(name => path.dirname(name)).filter(folder => hasTests(folder));
	return [...new Set(folders)].sort((a, b) => a.length - b.length);
};

export const interpreterOf = (name: string, text: string): 'bash' | 'python3' | undefined => {
	if (name.endsWith('.py') || /^#!.*python/.test(text)) {
		return /subprocess|os\.system|os\.exec|sched_set/.test(text) ? 'python3' : undefined;
	}

	return /\.(ba)?sh$/.test(name) || /^#!.*\b(ba|da)?sh\b/.test(text) ? 'bash' : undefined;
};

export const scriptsIn = (files: TestFiles): string[] =>
	namesWhere(files, (name, text) => interpreterOf(name, text) !== undefined);

export const stemOf = (name: string): string => path.parse(name).name;
