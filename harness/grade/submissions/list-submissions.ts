import {createHash} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import {pipeline} from 'node:stream/promises';
import {listSources} from '../kernel-build/list-sources.js';
import {InputError, messageOf} from '../errors.js';
import {digest} from '../host/files.js';

/** One submission. `slug` is the name of its folder among the grades. */
export type Submission = {name: string; file: string; slug: string};

export type Shard = {index: number; count: number};

/** Whether this is a file that file managers and archivers leave behind. */
export const isJunkFile = (name: string): boolean => /^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/.test(name);

/** Lists a folder's entries as submissions, except any that holds aufair's own output. */
export const listSubmissions = (folder: string, out: string, shard: Shard = {index: 1, count: 1}): Submission[] => {
	let names;
	try {
		names = fs.readdirSync(folder).filter(name => !isJunkFile(name));
	} catch (error) {
		throw new InputError(`Cannot read the folder of submissions: ${messageOf(error)}`);
	}

	if (path.resolve(out) === path.resolve(folder) || isTree(folder)) {
		throw new InputError(
			`${folder} is the output folder or a kernel tree. Give a folder with one entry for each submission.`,
		);
	}

	const entries = names
		.sort()
		.map(name => ({name: name.normalize(), file: path.resolve(folder, name), slug: slugOf(name)}))
		.filter(({file}) => !`${path.resolve(out)}/`.startsWith(`${file}/`));
	if (entries.length === 0) {
		throw new InputError(`${folder} has no submissions.`);
	}

	return entries.filter((_, index) => index % shard.count === shard.index - 1);
};

const slugOf = (name: string): string => {
	const plain = name
		.normalize('NFD')
		.replaceAll(/\p{M}/gu, '')
		.replaceAll(/[^\w.]+/g, '-')
		.replace(/^-/, '');
	return `${plain.slice(0, 60)}-${digest(name).slice(0, 6)}`;
};

export const isTree = (folder: string): boolean =>
	['Makefile', 'init/Kconfig'].every(name => fs.existsSync(path.join(folder, name)));

/**
 * Returns a digest that changes with the submission. It covers a file's bytes, or the names, sizes and modification
 * times of a folder's files.
 */
export const identityOf = async (file: string): Promise<string> => {
	const stats = fs.statSync(file, {throwIfNoEntry: false});
	if (stats?.isDirectory()) {
		const names = isTree(file) ? listSources(file) : fs.readdirSync(file, {recursive: true, encoding: 'utf8'});
		const stampOf = (name: string): string => {
			const {size, mtimeMs} = fs.lstatSync(path.join(file, name));
			return `${name} ${size} ${mtimeMs}`;
		};

		return digest(
			names
				.sort()
				.map(name => stampOf(name))
				.join('\n'),
		);
	}

	const hash = createHash('sha256');
	await pipeline(stats?.isFile() ? fs.createReadStream(file) : [], hash);
	return hash.digest('hex');
};
