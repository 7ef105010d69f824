import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {decompressor, scanArchive} from '../../kernel-patch/source/archive.js';
import {limits} from '../../kernel-patch/source/limits.js';
import {startsAsImage} from '../../qemu/image/inspect.js';
import {BuildError} from '../errors.js';
import {decoderFor} from '../host/encoding.js';
import {isJunkFile, isTree} from './list-submissions.js';
import {SubmissionError} from './errors.js';

/** What a submission contains, once it is unpacked. Patches are applied in the order of `files`. */
export type SubmissionContents =
	{kind: 'image'; file: string} | {kind: 'tree'; folder: string} | {kind: 'patch'; files: string[]};

/** Detects a submission's kind by its bytes, not by its name. An archive is unpacked into `scratch`. */
export const unpackSubmission = async (
	file: string,
	scratch: string,
	signal: AbortSignal,
): Promise<SubmissionContents> => {
	const stats = fs.statSync(file, {throwIfNoEntry: false});
	const kind = stats?.isFile() ? kindOf(file) : undefined;
	if (kind === 'tar' || kind === 'zip') {
		fs.mkdirSync(scratch, {recursive: true});
		await (kind === 'tar' ? untar : unzip)(file, scratch, signal);
		return searchFolder(scratch);
	}

	if (stats?.isDirectory()) {
		return searchFolder(file);
	}

	if (kind === undefined) {
		throw new SubmissionError('It is no patch, kernel tree, archive or kernel image.');
	}

	return kind === 'image' ? {kind, file} : {kind, files: [file]};
};

const kindOf = (file: string): 'image' | 'tar' | 'zip' | 'patch' | undefined => {
	const start = Buffer.alloc(256 * 1024);
	const descriptor = fs.openSync(file, 'r');
	const bytes = start.subarray(0, fs.readSync(descriptor, start));
	fs.closeSync(descriptor);
	if (startsAsImage(bytes)) {
		return 'image';
	}

	if (
		/^(1f8b|425a68|fd377a58|28b52ffd)/.test(bytes.toString('hex', 0, 4)) ||
		bytes.toString('latin1', 257, 262) === 'ustar'
	) {
		return 'tar';
	}

	if (bytes.toString('latin1', 0, 4) === 'PK\u0003\u0004') {
		return 'zip';
	}

	return /^--- .*\r*\n\+\+\+ /m.test(decoderFor(bytes).decode(bytes)) ? 'patch' : undefined;
};

/** Searches three folders deep for a tree, or else for patches, or else for an image. Links are not followed. */
const searchFolder = (top: string): SubmissionContents => {
	const files: string[] = [];
	let level = [top];
	for (let depth = 0; depth <= 3; depth++) {
		const folder = level.find(each => isTree(each));
		if (folder !== undefined) {
			return {kind: 'tree', folder};
		}

		const entries = level
			.flatMap(each => fs.readdirSync(each, {withFileTypes: true}))
			.filter(({name}) => !isJunkFile(name));
		const pathOf = (entry: fs.Dirent): string => path.join(entry.parentPath, entry.name);
		files.push(
			...entries
				.filter(entry => entry.isFile())
				.slice(0, 1000)
				.map(entry => pathOf(entry)),
		);
		level = entries.filter(entry => entry.isDirectory()).map(entry => pathOf(entry));
	}

	const [patches = [], images = []] = ['patch', 'image'].map(kind =>
		files.filter(file => kindOf(file) === kind).sort(),
	);
	if (patches.length > 0) {
		return {kind: 'patch', files: patches};
	}

	if (images[0] === undefined || images.length > 1) {
		throw new SubmissionError(
			images.length > 1 ? 'It holds several kernel images.' : 'It holds no patch, kernel tree or kernel image.',
		);
	}

	return {kind: 'image', file: images[0]};
};

const untar = async (file: string, folder: string, signal: AbortSignal): Promise<void> => {
	// This refuses paths outside the archive, and more than a kernel tree holds.
	await scanArchive(file, new Set());
	const filter = await decompressor(file);
	const unpacking = filter[0] === 'cat' ? [] : ['-I', filter.join(' ')];
	await extract('tar', [...unpacking, '--no-same-owner', '--no-same-permissions', '-xf', file, '-C', folder], signal);
};

const unzip = async (file: string, folder: string, signal: AbortSignal): Promise<void> => {
	const summary = await extract('unzip', ['-Zt', file], signal);
	const [, entries = 0, bytes = 0] = /(\d+) files?, (\d+) bytes/.exec(summary)?.map(Number) ?? [];
	if (entries > limits.entries || bytes > limits.unpacked) {
		throw new SubmissionError('It holds more than a kernel tree does.');
	}

	// With an empty password, an encrypted archive fails and does not ask.
	await extract('unzip', ['-qq', '-o', '-P', '', file, '-d', folder], signal);
};

const extract = async (program: string, args: string[], cancelSignal: AbortSignal): Promise<string> => {
	const result = await execa(program, args, {stdin: 'ignore', reject: false, cancelSignal});
	if (result.code === 'ENOENT' || /No space left/.test(result.stderr)) {
		throw new BuildError(`Cannot unpack a submission: ${result.stderr || `${program} is not installed.`}`);
	}

	// unzip's status 1 is a warning.
	if (result.failed && !(program === 'unzip' && result.exitCode === 1)) {
		throw new SubmissionError(`It cannot be unpacked: ${(result.stderr || result.stdout).trim().split('\n')[0]}`);
	}

	return result.stdout;
};
