import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {locateSource} from '../../kernel-build/source.js';
import {unpack} from '../../kernel-build/unpack.js';
import {BuildError} from '../../errors.js';
import type {Listener} from '../../events.js';
import {createAtomic} from '../../host/files.js';
import {claimFolder} from '../../host/output-folder.js';
import {defaultOut, packagePath} from '../../host/paths.js';

const folder = path.resolve(defaultOut, 'bench');

/**
 * The benchmark edits files, so it works on copies: one of the kernel's source for kunit.py, and one of this checkout.
 * Each has its own output folder.
 */
export const workingCopies = {
	tree: path.join(folder, 'linux'),
	kunitOut: path.join(folder, 'kunit'),
	checkout: path.join(folder, 'aufair'),
	out: path.join(folder, 'out'),
	secondOut: path.join(folder, 'second'),
};

/** Makes the copies. Without `cold`, the builds of the last run are kept. */
export const prepareWorkingCopies = async (cold: boolean, listener: Listener): Promise<void> => {
	const {tree, kunitOut, checkout} = workingCopies;
	const source = await unpack(await locateSource(undefined, listener), listener);
	listener({type: 'stage', title: 'Copying the source and this checkout'});
	await claimFolder(folder);
	for (const name of cold ? Object.values(workingCopies) : [checkout]) {
		fs.rmSync(name, {recursive: true, force: true});
	}

	fs.mkdirSync(checkout, {recursive: true});
	fs.mkdirSync(kunitOut, {recursive: true});
	if (!fs.existsSync(tree)) {
		await createAtomic(tree, async temporary => execa('cp', ['-a', source.folder, temporary]));
	}

	await execa('cp', [
		'-a',
		...['package.json', 'tsconfig.json', 'kernel-patch', 'qemu', 'harness', 'userspace-tests'].map(name =>
			packagePath(name),
		),
		checkout,
	]);
	fs.symlinkSync(packagePath('node_modules'), path.join(checkout, 'node_modules'));
	// Without a sync, the first build would be slowed down by the copy being written to disk.
	await execa('sync', ['--file-system', folder]);
};

/** Runs `measure`, and then removes the folder that it has filled. */
export const withTemporaryFolder = async <T>(name: string, measure: () => Promise<T>): Promise<T> =>
	measure().finally(() => fs.rmSync(name, {recursive: true, force: true}));

/** Adds "+ 0" to an expression while `measure` runs: the file must be compiled again, and the tests still pass. */
export const withEdit = async <T>(file: string, expression: string, measure: () => Promise<T>): Promise<T> => {
	const original = fs.readFileSync(file, 'utf8');
	if (!original.includes(expression)) {
		throw new BuildError(`${file} no longer has "${expression}" for the benchmark to edit.`);
	}

	fs.writeFileSync(file, original.replace(expression, `${expression} + 0`));
	return measure().finally(() => fs.writeFileSync(file, original));
};
