/** Finds out what a folder's file system can do, by doing it. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {HostError, messageOf} from '../errors.js';
import {cachePath, displayPath} from './paths.js';
import {removeFolder} from './remove-folder.js';

const abilities = {
	links: {lack: 'cannot hold symbolic links', prove: (file: string): void => fs.symlinkSync(file, `${file}-link`)},
	case: {
		lack: "takes names that differ only in case for the same, and Linux's source has such names",
		prove: (file: string): void => fs.writeFileSync(path.join(path.dirname(file), 'FILE'), '', {flag: 'wx'}),
	},
	programs: {
		lack: 'cannot run programs, as if mounted noexec',
		prove: (file: string): void => fs.accessSync(file, fs.constants.X_OK),
	},
};

export type Ability = keyof typeof abilities;

/**
 * Returns why a folder cannot be written or lacks an ability, as in "cannot hold symbolic links". A folder that does
 * not exist is judged by the one in which it would be made.
 */
export const folderProblem = (folder: string, needed: Ability[] = []): string | undefined => {
	let trial: string | undefined;
	let lack = 'cannot be written';
	try {
		trial = fs.mkdtempSync(path.join(nearestExisting(path.resolve(folder)), '.aufair-trial-'));
		const file = path.join(trial, 'file');
		fs.writeFileSync(file, 'trial', {mode: 0o755});
		for (const name of needed) {
			lack = abilities[name].lack;
			abilities[name].prove(file);
		}

		return undefined;
	} catch (error) {
		// The rest of the message is the trial's own path.
		return `${lack} (${messageOf(error).split(',')[0]})`;
	} finally {
		if (trial !== undefined) {
			fs.rmSync(trial, {recursive: true, force: true});
		}
	}
};

const nearestExisting = (folder: string): string =>
	fs.existsSync(folder) ? folder : nearestExisting(path.dirname(folder));

/** Returns `usual` if `problemOf` has nothing against it, and else a folder of this name in the cache. */
export const folderOrCache = (
	usual: string,
	name: string,
	problemOf: (folder: string) => string | undefined,
	advice: string,
): string => {
	const problem = problemOf(usual);
	if (problem === undefined) {
		return usual;
	}

	const inCache = cachePath(name);
	const cacheProblem = problemOf(inCache);
	if (cacheProblem !== undefined) {
		throw new HostError(`${displayPath(usual)} ${problem}, and ${cachePath()} ${cacheProblem}. ${advice}`);
	}

	return inCache;
};

/** Calls `work` with a new private folder, and then removes that. */
export const withScratchFolder = async <T>(
	work: (folder: string) => Promise<T>,
	needed: Ability[] = [],
): Promise<T> => {
	const parent = folderOrCache(
		path.resolve(os.tmpdir()),
		'scratch',
		folder => folderProblem(folder, needed),
		'Set TMPDIR to a folder of yours on a Linux file system.',
	);
	fs.mkdirSync(parent, {recursive: true});
	const folder = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'aufair-')));
	const clear = (): void => fs.rmSync(folder, {recursive: true, force: true});
	process.once('exit', clear);
	try {
		return await work(folder);
	} finally {
		process.off('exit', clear);
		await removeFolder(folder);
	}
};

/** The same, with a folder in which programs can be built and run. */
export const withProgramFolder = async <T>(work: (folder: string) => Promise<T>): Promise<T> =>
	withScratchFolder(work, ['programs', 'links']);
