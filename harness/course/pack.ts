/** Packs a student's work into a zip file, and reads that back as `grade` would. */
import fs from 'node:fs';
import path from 'node:path';
import {buffer} from 'node:stream/consumers';
import yazl from 'yazl';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import {exampleTestFile} from '../../kernel-patch/templates/example-test.js';
import {previewTests} from '../check-tests/plan.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {SubmissionError} from '../grade/errors.js';
import {defaultNumbers} from '../grade/numbers.js';
import {SourceReader} from '../grade/source-reader.js';
import {describeContents, unpackSubmission, type Changes} from '../grade/submissions/index.js';
import {testFilesAt} from '../grade/test-files.js';
import {withScratchFolder} from '../host/folders.js';
import {cachePath} from '../host/paths.js';

export type PackOptions = {source?: string; tests?: string; weights?: number; slice?: number; listener: Listener};

export type Packed = {
	zip: Buffer;
	/** The kernel's files that `grade` takes from it, the tests that it finds, and the rest. */
	kernelFiles: string[];
	tests: string[];
	others: string[];
	/** What the student should know before handing it in. */
	remarks: string[];
};

const testsFolder = path.dirname(exampleTestFile);
const {signal} = new AbortController();

export const pack = async (folder: string, options: PackOptions): Promise<Packed> =>
	withScratchFolder(async scratch => {
		const tree = await readTree(folder);
		const reader = await readerFor(tree, options);
		options.listener({type: 'stage', title: 'Looking for changed files'});
		const {own, remarks} = await reader.read(
			{kind: 'tree', name: folder, folder, trustsTimes: true},
			path.join(scratch, 'tree'),
			signal,
		);
		// Programs, objects and the hidden files of editors are no work of the student's.
		const isWork = ([name, text]: [string, string]): boolean =>
			name === tree.line.classFile ||
			(text !== own.base.starter.get(name) && !text.includes('\0') && !/(^|\/)\./.test(name));
		const more = options.tests === undefined ? [] : [...(await testFilesAt(options.tests, scratch))];
		const files: Changes = new Map([
			...[...own.changes].filter(each => isWork(each)),
			...more.map(([name, text]) => [path.join(testsFolder, name), text] as const),
		]);

		const zip = await zipOf(files);
		const {built, tests} = await readBack(zip, reader, scratch);
		const kernelFiles = [...files.keys()].filter(name => built.has(name));
		const others = [...files.keys()].filter(name => !built.has(name));
		const lost = others.filter(
			name => own.base.starter.has(name) || fs.existsSync(path.join(own.base.folder, name)),
		);
		if (lost.length > 0) {
			throw new InputError(
				`grade would not take ${lost.join(', ')} as a loose file. Undo that change, or hand in a patch.`,
			);
		}

		const unwritten = files.get(tree.line.classFile)?.match(/^\s+TO_WRITE\(\);/gm)?.length ?? 0;
		const left = unwritten > 0 ? [`${unwritten} of its functions still say TO_WRITE().`] : [];
		return {zip, kernelFiles, tests, others, remarks: [...remarks, ...left]};
	}).catch((error: unknown) => {
		throw error instanceof SubmissionError ? new InputError(`grade could not read it: ${error.reason}`) : error;
	});

/** A tree is compared with its own release, since Debian's may have moved on since `aufair start`. */
const readerFor = async (tree: Tree, {source, listener, ...given}: PackOptions): Promise<SourceReader> => {
	const installed = installedParameters(tree);
	if (!tree.isFolder || installed === undefined) {
		throw new InputError(`${tree.origin} is no folder with the starter. Give the one that you have worked in.`);
	}

	const {weights = installed.weights, slice = installed.slice} = given;
	const numbers = {...defaultNumbers, ...installed, weights, slice, linux: tree.line.name};
	const base = source ?? (tree.line.buildable ? await unpackedRelease(tree.release) : undefined);
	const reader = await SourceReader.create({numbers, source: base, listener});
	if (tree.line.buildable && reader.tree.release !== tree.release) {
		throw new InputError(
			`${tree.origin} is Linux ${tree.release}, and the source to compare it with is ${reader.tree.release}. ` +
				'Give the archive that you started from with --source.',
		);
	}

	return reader;
};

const unpackedRelease = async (release: string): Promise<string | undefined> => {
	const names = fs.existsSync(cachePath('sources')) ? fs.readdirSync(cachePath('sources')) : [];
	for (const folder of names.filter(name => !name.includes('.')).map(name => cachePath('sources', name))) {
		const tree = await readTree(folder);
		if (tree.release === release && installedParameters(tree) === undefined) {
			return folder;
		}
	}

	return undefined;
};

const zipOf = async (files: Changes): Promise<Buffer> => {
	const zip = new yazl.ZipFile();
	for (const [name, text] of files) {
		zip.addBuffer(Buffer.from(text, 'latin1'), name, {mode: text.startsWith('#!') ? 0o100755 : 0o100644});
	}

	zip.end();
	return buffer(zip.outputStream);
};

const readBack = async (
	zip: Buffer,
	reader: SourceReader,
	scratch: string,
): Promise<{built: Changes; tests: string[]}> => {
	const file = path.join(scratch, 'hand-in.zip');
	fs.writeFileSync(file, zip);
	const submission = {name: 'hand-in.zip', slug: '', label: '', entries: [], attempts: [], damaged: new Map()};
	const texts = new Map<string, string>();
	const parts = [{name: '', file: Buffer.from(file)}];
	const contents = await unpackSubmission(
		{...submission, parts},
		{scratch: path.join(scratch, 'zip'), signal, texts},
	);
	if (contents.kind !== 'files') {
		throw new InputError(
			`grade would take ${describeContents(contents)} for the solution. Move that out of the tree.`,
		);
	}

	const {own} = await reader.read(contents, path.join(scratch, 'read'), signal);
	return {built: own.changes, tests: previewTests(texts).map(({name}) => name)};
};
