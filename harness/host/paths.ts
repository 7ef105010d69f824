import {existsSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {fileURLToPath} from 'node:url';

/** Returns the path of a file that ships with aufair, whether the code runs from its source or from dist/. */
export const packagePath = (...parts: string[]): string => path.join(packageRoot, ...parts);

/** Returns a path in the user's cache. Everything there can be deleted and is made again. */
export const cachePath = (...parts: string[]): string =>
	path.resolve(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'aufair', ...parts);

export const defaultOut = 'build';

/** Formats a path for messages. It is relative if it is below the current folder. */
export const displayPath = (file: string): string => {
	const relative = path.relative('.', file);
	return relative.startsWith('..') ? path.resolve(file) : relative || '.';
};

const findRoot = (folder: string): string =>
	existsSync(path.join(folder, 'package.json')) ? folder : findRoot(path.dirname(folder));

const packageRoot = findRoot(path.dirname(fileURLToPath(import.meta.url)));
