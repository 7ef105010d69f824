import {existsSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {fileURLToPath} from 'node:url';
import {HostError} from '../errors.js';

/** Returns the path of a file that ships with aufair, whether the code runs from its source or from dist/. */
export const packagePath = (...parts: string[]): string => path.join(packageRoot, ...parts);

/** Returns a path in the user's cache. Everything there can be deleted and is made again. */
export const cachePath = (...parts: string[]): string =>
	path.resolve(process.env.XDG_CACHE_HOME || path.join(homeFolder(), '.cache'), 'aufair', ...parts);

export const cacheAdvice = 'Set XDG_CACHE_HOME to a folder of yours on a Linux file system.';

const homeFolder = (): string => {
	try {
		return path.isAbsolute(os.homedir()) ? os.homedir() : os.userInfo().homedir;
	} catch {
		throw new HostError(`There is no place for the cache, because HOME names no folder. ${cacheAdvice}`);
	}
};

export const defaultOut = 'build';

/** Formats a path for messages. It is relative if it is below the current folder. */
export const displayPath = (file: string): string => {
	const relative = path.relative('.', file);
	return relative.startsWith('..') ? path.resolve(file) : relative || '.';
};

/** Whether `file` is `folder` or lies below it. Both paths must be absolute. */
export const isWithin = (folder: string, file: string): boolean => `${file}/`.startsWith(path.join(folder, '/'));

/** Joins paths as bytes, because a string cannot hold a name that is not UTF-8. */
export const inside = (folder: Buffer, name: Buffer | string): Buffer =>
	Buffer.concat([folder, Buffer.from('/'), Buffer.from(name)]);

const findRoot = (folder: string): string =>
	existsSync(path.join(folder, 'package.json')) ? folder : findRoot(path.dirname(folder));

const packageRoot = findRoot(path.dirname(fileURLToPath(import.meta.url)));
