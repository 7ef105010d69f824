import fs from 'node:fs';
import path from 'node:path';
import {setImmediate} from 'node:timers/promises';
import type {Line} from '../../../kernel-patch/lines/line.js';
import {exampleTest} from '../../../kernel-patch/templates/example-test.js';
import {listSources} from '../../kernel-build/list-sources.js';
import {objectsFolder} from '../../kernel-build/make.js';
import {SubmissionError} from '../errors.js';
import {decodeText} from './decode.js';

/** The files in which a submission differs from the base tree, as Latin-1 text by path. Deletions are ignored. */
export type Changes = Map<string, string>;

export type Base = {
	folder: string;
	line: Line;
	/** The starter's changes to the base tree. A patch may be made against the base or against a starter. */
	starter: Changes;
	/** The same, with the class's file that the starter of earlier releases had. */
	releasedStarter: Changes;
};

const maxBytes = 256 * 2 ** 20;

/** Matches the leftovers of patching and editing, and the names that the build itself uses. */
const ignored = new RegExp(String.raw`(\.orig|\.rej|~|\.sw.|\.DS_Store)$|^(\.aufair-mirror|${objectsFolder}(/|$))`);

/**
 * Compares the plain files of `folder` with the base's. A link could lead to anything, and is left out. So is the
 * starter's example test, if it is untouched. `trustsTimes` spares reading a file with its original's size and time.
 */
export const changesIn = async (
	folder: string,
	base: string,
	signal: AbortSignal,
	trustsTimes = false,
): Promise<Changes> => {
	const changes: Changes = new Map();
	let bytes = 0;
	for (const [index, name] of sourcesIn(folder).entries()) {
		// Reading without waiting is several times faster, but other work needs its turn.
		await (index % 256 === 0 ? setImmediate() : undefined);
		signal.throwIfAborted();
		const stats = fs.lstatSync(path.join(folder, name));
		if (!stats.isFile() || (trustsTimes && isCopy(stats, path.join(base, name)))) {
			continue;
		}

		if (bytes + stats.size > maxBytes) {
			throw new SubmissionError(
				`It differs from the base in over ${maxBytes / 2 ** 20} MiB.`,
				'If it is of another release, give that with --source.',
			);
		}

		const contents = fs.readFileSync(path.join(folder, name));
		const original = baseFile(base, name);
		if (original?.equals(contents)) {
			continue;
		}

		const text = /\.[ch]$/.test(name) ? decodeText(contents) : contents.toString('latin1');
		if (text !== original?.toString('latin1') && text !== exampleTest) {
			checkPath(base, name);
			changes.set(name, text);
			bytes += stats.size;
		}
	}

	return changes;
};

const isCopy = ({size, mtimeMs}: fs.Stats, original: string): boolean => {
	const stats = fs.statSync(original, {throwIfNoEntry: false});
	return stats?.size === size && stats.mtimeMs === mtimeMs;
};

// A name that is not UTF-8 comes back with a replacement character. No kernel file has one, so it is left out.
const sourcesIn = (folder: string): string[] => {
	try {
		return listSources(folder).filter(name => !ignored.test(name) && !name.includes('\uFFFD'));
	} catch (error) {
		const {code, path: file = folder} = error as NodeJS.ErrnoException;
		throw new SubmissionError(`Its folder ${path.relative(folder, file).slice(0, 200)} cannot be read (${code}).`);
	}
};

export const baseFile = (base: string, name: string): Buffer | undefined => {
	try {
		return fs.readFileSync(path.join(base, name));
	} catch {
		return undefined;
	}
};

// Refuses a path that conflicts with the base tree. Through one of the base's symbolic links, the file would be written
// outside the copy.
export const checkPath = (base: string, name: string): void => {
	const parts = name.split('/');
	if (parts.some(part => ['', '.', '..'].includes(part))) {
		throw new SubmissionError(`${name} is no path inside the kernel's tree.`);
	}

	for (let depth = 1; depth <= parts.length; depth++) {
		const stats = fs.lstatSync(path.join(base, ...parts.slice(0, depth)), {throwIfNoEntry: false});
		if (stats === undefined) {
			return;
		}

		if (stats.isDirectory() !== depth < parts.length) {
			throw new SubmissionError(`${name} is in the place of a folder, or below a file or a link, of the base.`);
		}
	}
};
