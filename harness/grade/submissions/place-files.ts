import path from 'node:path';
import {SubmissionError} from '../errors.js';
import {baseFile, checkPath, type Base, type Changes} from './changes.js';
import {doubt, usesOf} from './choose.js';
import type {Choice, SourceFile} from './contents.js';
import {allStarters, definesClass, essenceOf, isWrittenFrom, shareKept, starterFileAt} from './starters.js';

/** Where a file that comes without its folders is looked for, besides among the files that the starter changes. */
const likelyFolders = ['kernel/sched', 'kernel', 'include/linux', 'include/linux/sched', 'include/uapi/linux', 'init'];

/**
 * Lays files over `start`, which is the starter or the result of patches. A file counts if it is a version of a kernel
 * file, or if the changed code includes or builds it. So the files of a student's test programs stay out by themselves.
 * `mainFiles` are the names of the files that make up the solution without these.
 */
export const placeFiles = async (
	files: SourceFile[],
	start: Changes,
	base: Base,
	{mainFiles, ...choice}: Choice & {mainFiles: string[]},
): Promise<Changes> => {
	const {label, chosen, places} = choice;
	const uses = usesOf(choice);
	const originalOf = (name: string): string | undefined =>
		base.starter.get(name) ?? baseFile(base.folder, name)?.toString('latin1');
	const changes = new Map(start);
	const placed = new Map<string, SourceFile>();
	const isSettled = mainFiles.every(name => chosen.includes(name));
	const refuse = (file: SourceFile, cause: string, targets: string[] = []): void => {
		if (!isSettled || chosen.includes(file.name)) {
			const without = [...new Set([...mainFiles, ...uses])].filter(name => name !== file.name);
			const ways = targets.map(target => [...uses.filter(use => use !== file.name), `${file.name}=${target}`]);
			throw doubt(`${file.name} ${cause}. The rest can be graded without it.`, label, [...ways, without]);
		}
	};

	const place = (file: SourceFile, target: string): void => {
		const rival = placed.get(target);
		const isPatched = start.has(target) && start.get(target) !== base.starter.get(target);
		if (rival === undefined && (!isPatched || chosen.includes(file.name))) {
			checkPath(base.folder, target);
			changes.set(target, file.text);
			placed.set(target, file);
		} else if (essenceOf(file.text) === essenceOf(changes.get(target) ?? '')) {
			// This is a copy of what is there already.
		} else if (rival === undefined) {
			refuse(file, `differs from what the patch makes of ${target}`);
		} else if (!chosen.includes(rival.name)) {
			const ways = [rival, file].map(({name}) => [...uses, name]);
			throw doubt(`It is unclear which counts as ${target}: ${rival.name}, ${file.name}.`, label, ways);
		}
	};

	let newFiles: SourceFile[] = [];
	for (const file of files.toSorted((a, b) => Number(chosen.includes(b.name)) - Number(chosen.includes(a.name)))) {
		const target =
			places.get(file.name) ??
			(file.replaces === undefined ? plainPlaceOf(file, base, originalOf) : await starterPathOf(file, base));
		if (target === undefined) {
			newFiles.push(file);
		} else if (
			file.replaces !== undefined ||
			![originalOf(target), baseFile(base.folder, target)?.toString('latin1')].includes(file.text)
		) {
			place(file, target);
		}
	}

	// A map's iterator also visits what is added on the way, so a new file can bring in further ones.
	for (const [name, text] of changes) {
		const wanted = text === base.starter.get(name) ? [] : filesUsedBy(name, text);
		const isIn = (each: string): boolean => originalOf(each) !== undefined || start.has(each);
		for (const target of wanted.filter(each => !each.startsWith('..') && !isIn(each))) {
			const matches = newFiles.filter(file => ownNames(file).includes(path.basename(target)));
			newFiles = newFiles.filter(file => !matches.includes(file));
			for (const file of matches) {
				place(file, target);
			}
		}
	}

	for (const file of newFiles.filter(each => !isAmong(each, changes))) {
		const namesakes = namesakesOf(file, base, originalOf);
		if (namesakes.length > 0 && !file.isForTests) {
			refuse(
				file,
				`has the name of ${namesakes.join(' and ')}, and may or may not be a version of it`,
				namesakes,
			);
		} else if (isKernelCode(file)) {
			refuse(file, 'is kernel code, but nothing shows where it belongs');
		}
	}

	const classFile = files.find(({replaces}) => replaces === 'class');
	if (classFile !== undefined && ![...changes.values()].some(text => definesClass(text))) {
		throw new SubmissionError(
			`${classFile.name} is not the whole file: the table of the class's operations is missing.`,
		);
	}

	return changes;
};

const starterPathOf = async ({name, text, replaces}: SourceFile, base: Base): Promise<string> => {
	const [target, original] = [...base.starter].find(([each]) => starterFileAt(each) === replaces) ?? [];
	if (target === undefined || original === undefined) {
		throw new SubmissionError(`The base's starter has no place for ${name}.`);
	}

	const starters = replaces === 'class' ? await allStarters() : [];
	const own = [original, base.releasedStarter.get(target) ?? original];
	const [other] = starters
		.filter(({essences}) => !own.some(each => essences.has(essenceOf(each))))
		.filter(({classText}) => own.every(each => isWrittenFrom(text, classText, each)))
		.sort((a, b) => shareKept(b.classText, text) - shareKept(a.classText, text));
	if (other !== undefined) {
		throw new SubmissionError(
			`${name} is from the starter for Linux ${other.line.name}, and does not fit the base.`,
			'Give a base of that line with --source.',
		);
	}

	return target;
};

/** Returns a file's name, and the same without the number that Canvas and browsers add to a repeated name. */
const ownNames = ({name}: SourceFile): string[] => {
	const own = path.basename(name);
	return [own, own.replace(/(-\d+| ?\(\d+\))(?=\.\w+$|$)/, '')];
};

type OriginalOf = (name: string) => string | undefined;

/**
 * A file's place is plain if it comes with the kernel's folders, if it has the name of one of the class's files, or if
 * it opens with the same lines as just one of the kernel's files of its name.
 */
const plainPlaceOf = (file: SourceFile, base: Base, originalOf: OriginalOf): string | undefined => {
	const parts = file.name.split('/');
	const byPath = parts
		.slice(0, -1)
		.map((_, index) => parts.slice(index).join('/'))
		.find(target => originalOf(target) !== undefined);
	const [byName, another] = namesakesOf(file, base, originalOf).filter(
		target => /aufair[^/]*\.c$/.test(target) || openingOf(originalOf(target)) === openingOf(file.text),
	);
	return byPath ?? (another === undefined ? byName : undefined);
};

const namesakesOf = (file: SourceFile, base: Base, originalOf: OriginalOf): string[] => {
	const folders = new Set([...[...base.starter.keys()].map(name => path.dirname(name)), ...likelyFolders]);
	return [...folders]
		.flatMap(folder => [...new Set(ownNames(file))].map(name => path.join(folder, name)))
		.filter(target => originalOf(target) !== undefined);
};

/** A kernel file starts with its licence, and then says what it is. */
const openingOf = (text = ''): string | undefined => /^(?:\s*\S.*){1,3}/.exec(text)?.[0].replaceAll(/\s/g, '');

/** Returns the paths of the files that a source file includes, or that a Makefile builds. */
const filesUsedBy = (name: string, text: string): string[] => {
	const beside = (file = ''): string => path.join(path.dirname(name), file);
	return /^(Makefile|Kbuild)$/.test(path.basename(name))
		? [...text.matchAll(/\s([\w/-]+)\.o\b/g)].map(([, stem]) => beside(`${stem}.c`))
		: [...text.matchAll(/^[ \t]*#[ \t]*include[ \t]*(?:"(.+?)"|<(.+?)>)/gm)].map(([, local, global]) =>
				global === undefined ? beside(local) : path.join('include', global),
			);
};

const isKernelCode = ({name, text}: SourceFile): boolean =>
	name.endsWith('.c') &&
	/aufair/i.test(text) &&
	/^#include (<linux\/|"sched\.h")/m.test(text) &&
	!/^#include <(\w+|sys\/\w+)\.h>|\bmodule_init\(/m.test(text);

const isAmong = ({text}: SourceFile, changes: Changes): boolean => [...changes.values()].includes(text);
