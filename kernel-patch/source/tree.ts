import {readFile, stat} from 'node:fs/promises';
import path from 'node:path';
import {PatchError} from '../errors.js';
import {allLines, lineOf} from '../lines/index.js';
import type {Line} from '../lines/line.js';
import {defaults} from '../parameters.js';
import {limits, tooLarge} from './limits.js';
import {unsupported} from './unsupported.js';
import {wasInterrupted} from './write.js';

/** As much of a kernel tree as the generator needs. Contents are Latin-1, one character per byte. */
export type Tree = {
	/** The path that the user gave. */
	origin: string;
	isFolder: boolean;
	release: string;
	line: Line;
	files: ReadonlyMap<string, string>;
};

/** Reads a folder or a tar archive, and detects its kernel line. It writes nothing. */
export const readTree = async (origin: string): Promise<Tree> => {
	const isFolder = await isFolderSource(origin);
	if (isFolder && wasInterrupted(origin)) {
		throw new PatchError(
			`${origin} is half patched, because aufair was interrupted. ` +
				'Run aufair patch with --apply or --revert on it again.',
		);
	}

	if (isFolder) {
		return treeOf(origin, isFolder, await readFolder(origin, await wantedPaths()));
	}

	const {scanArchive} = await import('./archive.js');
	const {files} = await scanArchive(origin, await wantedPaths());
	return treeOf(origin, isFolder, files);
};

export const isFolderSource = async (origin: string): Promise<boolean> => {
	const stats = await stat(origin).catch((error: NodeJS.ErrnoException) => {
		throw new PatchError(
			`Cannot read the source ${origin}: ${error.code === 'ENOENT' ? 'no such file or folder' : error.message}.`,
		);
	});
	if (!stats.isDirectory() && !stats.isFile()) {
		throw new PatchError(`The source ${origin} is neither a folder nor a regular file.`);
	}

	return stats.isDirectory();
};

/**
 * A tree may have been patched by an earlier release, and have no record of it.
 * So a file that the patch no longer touches has to be listed here.
 */
const formerPaths = ['kernel/signal.c', 'kernel/sched/idle.c', 'kernel/sched/pelt.h', 'kernel/sched/rt.c'];

/** Returns every path that the patch of any kernel line reads or creates, or did in an earlier release. */
export const wantedPaths = async (): Promise<Set<string>> =>
	new Set([
		'Makefile',
		...formerPaths,
		...(await allLines()).flatMap(line => {
			const parameters = {...defaults, policy: line.policy};
			return Object.keys({...line.files(parameters), ...line.hooks(parameters)});
		}),
	]);

export const treeOf = async (origin: string, isFolder: boolean, bytes: Map<string, Buffer>): Promise<Tree> => {
	const files = new Map([...bytes].map(([name, contents]) => [name, contents.toString('latin1')]));
	const release = releaseOf(origin, files.get('Makefile'));
	const line = await lineOf(release);
	if (line === undefined) {
		throw unsupported({origin, release, files}, await allLines());
	}

	const [withCrlf] = [...files].find(([, contents]) => /^[^\n]*\r\n/.test(contents)) ?? [];
	if (withCrlf !== undefined) {
		throw new PatchError(
			`${withCrlf}: has CRLF line ends, and the kernel does not build with those. ` +
				`Check ${origin} out again with core.autocrlf=false.`,
		);
	}

	return {origin, isFolder, release, line, files};
};

/** Reads the named files from a folder, and skips those that do not exist. */
export const readFolder = async (root: string, names: Iterable<string>): Promise<Map<string, Buffer>> => {
	const files = new Map<string, Buffer>();
	await Promise.all(
		[...names].map(async name => {
			try {
				files.set(name, await readSmall(path.join(root, name)));
			} catch (error) {
				const {code, message} = error as NodeJS.ErrnoException;
				if (code !== 'ENOENT' && code !== 'ENOTDIR') {
					throw new PatchError(`${name}: cannot be read in ${root} (${message}).`);
				}
			}
		}),
	);
	return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
};

const readSmall = async (file: string): Promise<Buffer> => {
	const stats = await stat(file);
	if (!stats.isFile() || stats.size > limits.file) {
		throw new Error(stats.isFile() ? `it is a ${tooLarge('file', stats.size)}` : 'it is no regular file');
	}

	return readFile(file);
};

export const releaseOf = (origin: string, makefile: string | undefined): string => {
	const parts = ['VERSION', 'PATCHLEVEL', 'SUBLEVEL'].map(
		name => new RegExp(`^${name} *= *(\\d+)`, 'm').exec(makefile ?? '')?.[1],
	);
	if (parts.includes(undefined)) {
		const problem = makefile === undefined ? 'missing' : 'names no kernel version';
		throw new PatchError(`Makefile: ${problem}, so ${origin} is not the top of a Linux source tree.`);
	}

	return parts.join('.');
};
