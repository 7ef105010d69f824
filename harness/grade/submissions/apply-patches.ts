import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {exampleTest, exampleTestFile} from '../../../kernel-patch/templates/example-test.js';
import {BuildError} from '../../errors.js';
import {removeFolder} from '../../host/remove-folder.js';
import {SubmissionError} from '../errors.js';
import {baseFile, changesIn, type Base, type Changes} from './changes.js';
import {changesClass, fileDiffsIn, patchFor} from './diff-format.js';
import {starterFileAt} from './starters.js';

/** Applies patches, in `scratch`, to copies of the files that they name. */
export const applyPatches = async (
	texts: string[],
	base: Base,
	scratch: string,
	signal: AbortSignal,
): Promise<Changes> => {
	const patches = texts.map(text => aimedAtClass(text.endsWith('\n') ? text : `${text}\n`, base));
	const failures = [];
	const starters = [base.starter, base.releasedStarter].map(files =>
		new Map(files).set(exampleTestFile, exampleTest),
	);
	// The two starters are so alike that a patch to one could apply to the other with fuzz, in the wrong place.
	const attempts = [0, 2].flatMap(fuzz => [new Map<string, string>(), ...starters].map(start => ({start, fuzz})));
	for (const {start, fuzz} of attempts) {
		await removeFolder(scratch);
		fs.mkdirSync(scratch, {recursive: true});
		for (const [name, contents] of start) {
			stage(scratch, name, contents);
		}

		let failure;
		for (const patch of patches) {
			failure ??= await applyOne(patch, fuzz, base.folder, scratch, signal);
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

/** Gives the class's path to a patch such as `diff -u starter.c aufair.c` prints, which has no kernel folders. */
const aimedAtClass = (patch: string, base: Base): string => {
	const [diff, ...others] = fileDiffsIn(patch);
	const target = [...base.starter.keys()].find(name => starterFileAt(name) === 'class');
	if (diff === undefined || others.length > 0 || target === undefined || !changesClass(diff)) {
		return patch;
	}

	return diff.from === '/dev/null' || starterFileAt(diff.from) === 'class' ? patch : patchFor(diff, target);
};

const patchOptions = ['--batch', '--forward', '--no-backup-if-mismatch', '--reject-file=-'];

/** Resolves to the error output of patch(1), or to `undefined` if the patch applied. */
const applyOne = async (
	patch: string,
	fuzz: number,
	base: string,
	scratch: string,
	cancelSignal: AbortSignal,
): Promise<string | undefined> => {
	const diffs = fileDiffsIn(patch);
	const paths = diffs.flatMap(({from, to}) => [from, to]).map(name => name.split(/\/+/));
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

	// With a format named, patch(1) takes no part of its input for a script of ed(1).
	const format = `--${diffs[0]?.format ?? 'unified'}`;
	const args = [`-p${level}`, `-F${fuzz}`, format, ...patchOptions];
	const input = Buffer.from(patch, 'latin1');
	const {
		failed,
		exitCode,
		code,
		shortMessage,
		all = '',
	} = await execa('patch', args, {cwd: scratch, input, all: true, reject: false, cancelSignal, env: {LC_ALL: 'C'}});
	cancelSignal.throwIfAborted();
	if (exitCode === undefined || exitCode > 2 || /No space left|quota exceeded|out of memory/.test(all)) {
		throw new BuildError(
			`Cannot apply a patch: ${code === 'ENOENT' ? 'patch is not installed.' : all || shortMessage}`,
		);
	}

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
