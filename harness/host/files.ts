import {createHash} from 'node:crypto';
import {createReadStream, lstatSync} from 'node:fs';
import {mkdir, readFile, rename, rm, writeFile} from 'node:fs/promises';
import path from 'node:path';

let serial = 0;

/** Calls `make` to write to a temporary path, and then renames that to `file`, so no reader sees a partial file. */
export const createAtomic = async (file: string, make: (temporary: string) => Promise<unknown>): Promise<void> => {
	const temporary = `${file}.${process.pid}-${serial++}.tmp`;
	await mkdir(path.dirname(file), {recursive: true});
	try {
		await make(temporary);
		await rename(temporary, file);
	} finally {
		await rm(temporary, {force: true, recursive: true});
	}
};

export const writeAtomic = async (file: string, contents: string | Uint8Array): Promise<void> =>
	createAtomic(file, async temporary => writeFile(temporary, contents));

export const readIfPresent = async (file: string): Promise<string | undefined> =>
	readFile(file, 'utf8').catch((error: NodeJS.ErrnoException) => {
		if (error.code === 'ENOENT') {
			return undefined;
		}

		throw error;
	});

/** Returns a path beside `file` that is not taken: `notes.TAG.txt`, or else `notes.TAG-2.txt`, and so on. */
export const freeNameBeside = (file: string, tag: string, number = 1): string => {
	const {dir, name, ext} = path.parse(file);
	const candidate = path.join(dir, `${name}.${tag}${number === 1 ? '' : `-${number}`}${ext}`);
	return lstatSync(candidate, {throwIfNoEntry: false}) ? freeNameBeside(file, tag, number + 1) : candidate;
};

export const sha256OfFile = async (file: string): Promise<string> => {
	const hash = createHash('sha256');
	for await (const chunk of createReadStream(file, {highWaterMark: 2 ** 20})) {
		hash.update(chunk as Buffer);
	}

	return hash.digest('hex');
};

/** Returns a short hash of some contents, for use in cache keys. */
export const digest = (...parts: Array<string | Uint8Array>): string =>
	parts
		.reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256'))
		.digest('hex')
		.slice(0, 16);
