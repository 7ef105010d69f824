import fs from 'node:fs';
import path from 'node:path';
import {allLines, defaultLineName} from '../../kernel-patch/lines/index.js';
import type {Line} from '../../kernel-patch/lines/line.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {InputError, messageOf} from '../errors.js';
import {decode, notUnicode} from '../host/encoding.js';
import {isWithin} from '../host/paths.js';

export type SourceFile = {/** The name by which messages call it. */ path: string; text: string};

/** A class's file with the starter's operations and its two headers, as the student has them. */
export type Solution = {
	line: Line;
	parameters: Parameters;
	classFile: SourceFile;
	/** A class's file on the released starter has its own, and does not include these. */
	operations: SourceFile;
	entityHeader: SourceFile;
	runqueueHeader: SourceFile;
	/** The other files of the hand-in that these include. */
	included: SourceFile[];
};

export const filesOf = ({classFile, operations, entityHeader, runqueueHeader, included}: Solution): string[] =>
	[classFile, operations, entityHeader, runqueueHeader, ...included].map(file => file.path);

const maxFileBytes = 4 * 2 ** 20;

/**
 * Reads a solution from a C file or a folder. Each other file comes from its place in the tree, else from beside the
 * class's file, else from the starter.
 */
export const readSolution = async (
	given: string,
	overrides: Partial<Parameters> & {linux?: string} = {},
): Promise<Solution> => {
	const lines = await allLines();
	const classFile = readSource(findClassFile(given, lines));
	const line = lineResembling(classFile.text, lines, overrides.linux);
	const folder = path.dirname(classFile.path);
	const inTree = (name: string): string => path.join(folder, path.relative(path.dirname(line.classFile), name));
	const beside = fs.readdirSync(folder).filter(each => /aufair.*\.h$/.test(each));
	const findHeader = (name: string, definition: RegExp): SourceFile | undefined =>
		[inTree(name), ...beside.sort().map(each => path.join(folder, each))]
			.filter(file => isFile(file))
			.map(file => readSource(file))
			.find(({text}) => definition.test(text));

	const ownEntity = findHeader(line.entityFile, /\bstruct\s+sched_aufair_entity\s*\{/);
	const constant = (name: string, wanted: number | undefined): number | undefined => {
		const definition = new RegExp(String.raw`^#\s*define\s+${name}\s+\(?(\d+)U?\)?\s*(/[/*]|$)`, 'm');
		const own = Number(definition.exec(ownEntity?.text ?? '')?.[1]) || wanted;
		if (own !== (wanted ?? own)) {
			throw new InputError(`${name} is ${own} in ${ownEntity?.path}, and must be ${wanted}. Change it there.`);
		}

		return own;
	};

	const weights = constant('AUFAIR_NB_WEIGHTS', overrides.weights);
	const parameters = resolveParameters({weights, slice: constant('AUFAIR_SLICE_TICKS', overrides.slice)}, line);

	// Balancing, tracing and the rescue need a kernel. So where a file has just what they add, the starter's stands in.
	const orStarter = (name: string, own: SourceFile | undefined): SourceFile =>
		own === undefined || isFromLaterPatch(own.text, name, line, parameters)
			? {path: name, text: line.starter.files(parameters)[name] ?? ''}
			: own;
	const ownOperations = isFile(inTree(line.operationsFile)) ? readSource(inTree(line.operationsFile)) : undefined;
	const files = {
		classFile,
		operations: orStarter(line.operationsFile, ownOperations),
		entityHeader: orStarter(line.entityFile, ownEntity),
		runqueueHeader: orStarter(line.runqueueFile, findHeader(line.runqueueFile, /\bstruct\s+aufair_rq\s*\{/)),
	};
	return {line, parameters, ...files, included: includedBy(Object.values(files), given)};
};

const isFromLaterPatch = (text: string, name: string, line: Line, parameters: Parameters): boolean => {
	const [first, ...later] = line.series.map(({files}) => files(parameters)[name]);
	const generated = line.laterReleases?.fit(text, false) ?? text;
	return generated !== first && later.includes(generated);
};

/** The check has its own versions of these. */
export const replacedHeaders = ['sched.h', 'aufair.h', 'sched_aufair.h'];

/** A hand-in is the folder that the user gave, or else the C files and headers right beside the given file. */
const includedBy = (files: SourceFile[], given: string): SourceFile[] => {
	const top = fs.realpathSync(isFile(given) ? path.dirname(given) : given);
	const isHandedIn = (real: string): boolean => (isFile(given) ? path.dirname(real) === top : isWithin(top, real));
	const found = new Map(files.filter(file => isFile(file.path)).map(file => [fs.realpathSync(file.path), file]));
	for (const {path: includer, text} of found.values()) {
		for (const [, name = ''] of text.matchAll(/^\s*#\s*include\s*"([^"\n]+)"/gm)) {
			const file = path.join(path.dirname(includer), name);
			const real = isFile(file) && !replacedHeaders.includes(name) ? fs.realpathSync(file) : '';
			if (/\.[ch]$/.test(real) && isHandedIn(real) && !found.has(real)) {
				found.set(real, readSource(file));
			}
		}
	}

	return [...found.values()].filter(file => !files.includes(file));
};

const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();

const findClassFile = (given: string, lines: readonly Line[]): string => {
	if (!fs.existsSync(given)) {
		throw new InputError(`Cannot read ${given}: no such file or folder.`);
	}

	if (!fs.statSync(given).isDirectory()) {
		return given;
	}

	const inTree = [...new Set(lines.map(({classFile}) => classFile))];
	const names = [...inTree, ...inTree.map(name => path.basename(name))];
	const file = names.map(name => path.join(given, name)).find(isFile);
	if (file === undefined) {
		throw new InputError(`${given} has no ${inTree.join(' or ')}. Give the file that has your eight functions.`);
	}

	return file;
};

const readSource = (file: string): SourceFile => {
	const expected = 'Give a C file, or the folder of a kernel tree.';
	if (!isFile(file) || fs.statSync(file).size > maxFileBytes) {
		throw new InputError(`${file} is no regular file of up to ${maxFileBytes / 2 ** 20} MiB. ${expected}`);
	}

	let bytes;
	try {
		bytes = fs.readFileSync(file);
	} catch (error) {
		throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
	}

	const text = decode(bytes).replaceAll(/\r+\n?/g, '\n');
	if (text.includes('\0')) {
		throw new InputError(`${notUnicode(file, 1).message} ${expected}`);
	}

	if (/^@@ -\d+.* @@/m.test(text)) {
		throw new InputError(`${file} is a patch. ${expected}`);
	}

	return {path: file, text};
};

/** The kernel line whose starter the text is closest to. Words are compared, so that reformatting does not matter. */
const lineResembling = (text: string, lines: readonly Line[], usualName = defaultLineName): Line => {
	const wordsOf = (source = ''): Set<string> => new Set(source.match(/\w+/g));
	const present = wordsOf(text);
	const distanceFrom = (starter?: string): number => {
		const words = wordsOf(starter);
		const shared = [...words].filter(word => present.has(word)).length;
		return words.size + present.size - 2 * shared;
	};

	const distanceTo = (line: Line): number =>
		Math.min(
			distanceFrom(line.starter.files(resolveParameters({}, line))[line.classFile]),
			distanceFrom(line.releasedStarter),
		);
	const [usual] = lines.filter(({name}) => name === usualName);
	return usual !== undefined && !hasOperations(text)
		? usual
		: lines.reduce((best, line) => (distanceTo(line) < distanceTo(best) ? line : best));
};

/** Whether a file has the class's table of operations, and not only the eight functions. */
export const hasOperations = (text: string): boolean => /\.enqueue_task\s*=/.test(text);
