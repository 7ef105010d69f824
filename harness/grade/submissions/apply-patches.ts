import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {limits} from '../../kernel-patch/source/limits.js';
import {decoderFor} from '../host/encoding.js';
import {baseFile, changesIn, type Changes} from './changes.js';
import {SubmissionError} from './errors.js';

export type Base = {
	folder: string;
	/** The starter's changes to the base tree. A patch may be made against the base or against the starter. */
	starter: Changes;
};

/** Applies patches, in `scratch`, to copies of the files that they name. */
export const applyPatches = async (
	files: string[],
	base: Base,
	scratch: string,
	signal: AbortSignal,
): Promise<Changes> => {
	const patches = files.map(file => readPatch(file));
	const failures = [];
	for (const start of [new Map<string, string>(), base.starter]) {
		fs.rmSync(scratch, {recursive: true, force: true});
		fs.mkdirSync(scratch, {recursive: true});
		for (const [name, contents] of start) {
			stage(scratch, name, contents);
		}

		let failure;
		for (const patch of patches) {
			failure ??= await applyOne(patch, base.folder, scratch, signal);
		}

		if (failure === undefined) {
			return changesIn(scratch, base.folder, signal);
		}

		failures.push(failure);
	}

	// The shorter error output is likely from the tree that the patch was made against.
	const [closest = ''] = failures.sort((a, b) => a.length - b.length);
	throw new SubmissionError(`The patch applies neither to the base nor to the starter.\n${closest}`);
};

/** Returns a patch as Latin-1 text with LF line ends, however it was saved or mailed. */
const readPatch = (file: string): string => {
	if (fs.statSync(file).size > limits.file) {
		throw new SubmissionError(
			`The patch is larger than ${limits.file / 2 ** 20} MiB. Was it made of a tree that was built in?`,
		);
	}

	const bytes = fs.readFileSync(file);
	const decoder = decoderFor(bytes);
	const plain = decoder.encoding === 'utf-8' ? bytes : Buffer.from(decoder.decode(bytes));
	const text = plain
		.toString('latin1')
		.replace(/^\u00EF\u00BB\u00BF/, '')
		.replaceAll(/\r+\n/g, '\n');
	const [headers = ''] = text.split('\n\n');
	const unquoted = /^Content-Transfer-Encoding: quoted-printable/im.test(headers) ? unquote(text) : text;
	return unquoted.endsWith('\n') ? unquoted : `${unquoted}\n`;
};

const unquote = (text: string): string =>
	text
		.replaceAll('=\n', '')
		.replaceAll(/=([\dA-F]{2})/g, (_, code: string) => String.fromCodePoint(Number.parseInt(code, 16)));

/** Resolves to the error output of patch(1), or to `undefined` if the patch applied. */
const applyOne = async (
	patch: string,
	base: string,
	scratch: string,
	cancelSignal: AbortSignal,
): Promise<string | undefined> => {
	const paths = [...patch.matchAll(/^(?:---|\+\+\+) ([^\t\n]+)/gm)].map(([, name = '']) => name.trim().split(/\/+/));
	const namesAt = (level: number): string[] =>
		paths.filter(parts => !parts.includes('..')).map(parts => parts.slice(level).join('/'));
	const exists = (name: string): boolean => [scratch, base].some(root => fs.existsSync(path.join(root, name)));
	// The best -p level is the one at which most of the patch's paths name existing folders and files.
	const fitAt = (level: number): number =>
		namesAt(level)
			.filter(name => name.includes('/'))
			.flatMap(name => [path.dirname(name), name])
			.filter(name => exists(name)).length;
	const [level = 1] = [1, 0, 2, 3, 4, 5, 6].sort((a, b) => fitAt(b) - fitAt(a));
	for (const name of namesAt(level)) {
		const contents = fs.existsSync(path.join(scratch, name)) ? undefined : baseFile(base, name);
		if (contents !== undefined) {
			stage(scratch, name, contents.toString('latin1'));
		}
	}

	if (/^(new|old)( file)? mode 120000/m.test(patch)) {
		throw new SubmissionError('The patch makes a symbolic link.');
	}

	const args = [`-p${level}`, '--unified', '--batch', '--forward', '--no-backup-if-mismatch', '--reject-file=-'];
	const input = Buffer.from(patch, 'latin1');
	const {failed, all = ''} = await execa('patch', args, {
		cwd: scratch,
		input,
		all: true,
		reject: false,
		cancelSignal,
		env: {LC_ALL: 'C'},
	});
	// A "patching file" line is kept only if an error follows it.
	const errorOutput = `${all}\n`
		.replaceAll(/^Hunk .* succeeded.*\n/gm, '')
		.replaceAll(/^patching .*\n(?=patching|$)/gm, '');
	return failed ? errorOutput.trim().split('\n').slice(0, 20).join('\n') : undefined;
};

const stage = (scratch: string, name: string, contents: string): void => {
	fs.mkdirSync(path.dirname(path.join(scratch, name)), {recursive: true});
	fs.writeFileSync(path.join(scratch, name), contents, 'latin1');
};
