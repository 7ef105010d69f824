import {createHash} from 'node:crypto';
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

/** Returns a short hash of some contents, for use in cache keys. */
export const digest = (...parts: Array<string | Uint8Array>): string =>
	parts
		.reduce((hash, part) => hash.update(part).update('\0'), createHash('sha256'))
		.digest('hex')
		.slice(0, 16);
