/** Reads work for a kernel line that aufair cannot build. With no tree of it, only the class's files count. */
import fs from 'node:fs';
import path from 'node:path';
import {allLines} from '../../../kernel-patch/lines/index.js';
import type {Line} from '../../../kernel-patch/lines/line.js';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {readTree} from '../../../kernel-patch/source/tree.js';
import {exampleTestFile} from '../../../kernel-patch/templates/example-test.js';
import {functionsMissingFrom} from '../../check/functions.js';
import {isWithin} from '../../host/paths.js';
import {SubmissionError} from '../errors.js';
import {changesOf} from './changes-of.js';
import {changesIn, type Base, type Changes} from './changes.js';
import type {SourceContents} from './contents.js';
import {decodeText} from './decode.js';
import {fileDiffsIn, patchFor, type FileDiff} from './diff-format.js';
import {allStarters, isForOldLine} from './starters.js';

const testsFolder = path.dirname(exampleTestFile);

/** Resolves to `undefined` if the submission is for a line that aufair can build. */
export const readOldLine = async (
	contents: SourceContents,
	parameters: Parameters,
	scratch: string,
	signal: AbortSignal,
): Promise<{changes: Changes; base: Base} | undefined> => {
	const line = (await allLines()).find(({buildable}) => !buildable);
	if (line === undefined || !(await isFor(line, contents))) {
		return undefined;
	}

	const starter = new Map(Object.entries(line.starter.files(parameters)).filter(([name]) => isOfClass(name)));
	const releasedStarter = new Map(starter).set(line.classFile, line.releasedStarter);
	const base = {folder: path.join(scratch, 'no-tree'), line, starter, releasedStarter};
	const changes =
		contents.kind === 'tree'
			? await ownFilesIn(contents.folder, base, signal)
			: await changesOf(withOwnDiffsOnly(contents, line), base, path.join(scratch, 'patched'), signal);
	if (functionsMissingFrom(changes.get(line.classFile) ?? '').length > 0) {
		throw new SubmissionError(
			`It is for Linux ${line.name}, and lacks the starter's eight functions. ` +
				'aufair cannot build that line, so it needs the kernel image.',
		);
	}

	return {changes, base};
};

const isFor = async (line: Line, contents: SourceContents): Promise<boolean> => {
	if (contents.kind === 'tree') {
		return (await readTree(contents.folder)).line === line;
	}

	const starters = await allStarters();
	const names = diffsIn(contents).flatMap(({from, to}) => [path.basename(from), path.basename(to)]);
	return (
		names.includes(path.basename(line.classFile)) ||
		contents.files.some(({replaces, text}) => replaces === 'class' && isForOldLine(text, starters))
	);
};

const isOfClass = (name: string): boolean => /aufair[^/]*\.[ch]$/.test(name);

type Loose = Exclude<SourceContents, {kind: 'tree'}>;

const diffsIn = (contents: Loose): FileDiff[] =>
	contents.kind === 'patch' ? contents.patches.flatMap(({texts}) => texts).flatMap(text => fileDiffsIn(text)) : [];

/** Each diff of one of the class's files, of a test or of a new file becomes a patch of its own, with its place. */
const withOwnDiffsOnly = (contents: Loose, line: Line): Loose => {
	const placeOf = ({from, to, hunks}: FileDiff): string | undefined => {
		if (to.includes(`${testsFolder}/`)) {
			return to.slice(to.indexOf(testsFolder));
		}

		const name = [to, from].find(each => /(^|\/)sched_aufair[^/]*\.[ch]$/.test(each));
		if (name !== undefined) {
			return path.join(
				path.dirname(name.includes('include/') ? line.entityFile : line.classFile),
				path.basename(name),
			);
		}

		return hunks.startsWith('@@ -0,0 ') ? to.replace(/^[^/]*\//, '') : undefined;
	};

	const texts = diffsIn(contents).flatMap(diff => {
		const place = placeOf(diff);
		return place === undefined ? [] : patchFor(diff, place);
	});
	return contents.kind === 'patch'
		? {...contents, patches: contents.patches.map(({name}, index) => ({name, texts: index === 0 ? texts : []}))}
		: contents;
};

/** With no original tree, only the class's files and the tests are known to be the student's. Links are left out. */
const ownFilesIn = async (tree: string, {line, folder: nothing}: Base, signal: AbortSignal): Promise<Changes> => {
	const isInTree = (folder: string): boolean =>
		fs.existsSync(path.join(tree, folder)) &&
		isWithin(fs.realpathSync(tree), fs.realpathSync(path.join(tree, folder)));
	const names = [path.dirname(line.classFile), path.dirname(line.entityFile)]
		.filter(folder => isInTree(folder))
		.flatMap(folder =>
			fs
				.readdirSync(path.join(tree, folder), {withFileTypes: true})
				.filter(entry => entry.isFile() && isOfClass(entry.name))
				.map(({name}) => path.join(folder, name)),
		);
	const tests = isInTree(testsFolder) ? await changesIn(path.join(tree, testsFolder), nothing, signal) : [];
	return new Map([
		...names.map(name => [name, decodeText(fs.readFileSync(path.join(tree, name)))] as const),
		...[...tests].map(([name, text]) => [path.join(testsFolder, name), text] as const),
	]);
};
