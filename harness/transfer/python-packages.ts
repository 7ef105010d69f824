import fs from 'node:fs';
import path from 'node:path';
import type {GuestFiles} from './guest-files.js';
import {mebibyte} from './limits.js';

/** Each MiB of packages costs the guest 3 MiB of memory, and slows its boot. */
const maxPackageBytes = 100 * mebibyte;

/**
 * Chooses the files and folders to copy from Python's package `folders`. That is all of them if they are small.
 * Otherwise it is the packages that the scripts in `guestFiles` import, with those that they require.
 */
export const choosePackages = (folders: string[], guestFiles: GuestFiles): string[] => {
	if (!exceeds(folders, maxPackageBytes)) {
		return folders;
	}

	guestFiles.notes.add(
		`Python's packages have over ${maxPackageBytes / mebibyte} MiB, ` +
			'so only those that your scripts import come along. Bring others with --with.',
	);
	const imported = importsIn(guestFiles, folders);
	const isImported = (file: string): boolean => imported.has(path.basename(file).replace(/\..*/, ''));
	const present = folders.filter(folder => fs.statSync(folder).isDirectory()).flatMap(folder => childrenOf(folder));
	const installed = present.filter(file => file.endsWith('.dist-info')).map(folder => readDistribution(folder));
	const wanted = new Set(installed.filter(({files}) => files.some(file => isImported(file))));
	for (const {requires} of wanted) {
		installed.filter(({name}) => requires.includes(name)).forEach(required => wanted.add(required));
	}

	// Debian's packages and those copied in by hand have no RECORD file.
	const recorded = new Set([...wanted].flatMap(({files}) => files));
	return present.filter(file => recorded.has(file) || isImported(file));
};

const childrenOf = (folder: string): string[] => fs.readdirSync(folder).map(name => path.join(folder, name));

const exceeds = (roots: string[], limit: number): boolean => {
	const files = [...roots];
	let bytes = 0;
	for (const file of files) {
		const stats = fs.lstatSync(file);
		bytes += stats.size;
		if (bytes > limit) {
			return true;
		}

		if (stats.isDirectory() && path.basename(file) !== '__pycache__') {
			files.push(...childrenOf(file));
		}
	}

	return false;
};

/** Returns the top-level names of the modules that the user's own scripts import. */
const importsIn = ({entries}: GuestFiles, packageFolders: string[]): Set<string> => {
	const scripts = Object.entries(entries).flatMap(([name, entry]) => {
		const isOwn =
			'contents' in entry && !packageFolders.some(folder => name.startsWith(path.dirname(folder) + path.sep));
		return isOwn && (name.endsWith('.py') || entry.contents.slice(0, 2).toString() === '#!')
			? [entry.contents.toString()]
			: [];
	});
	const statements = [...scripts.join('\n').matchAll(/(?:^|[;:])[ \t]*(?:from +(\w+)|import +([\w., ]+))/gm)];
	const modules = statements.flatMap(([, from, list = '']) => from ?? list.split(','));
	return new Set(modules.map(module => module.trim().replace(/\W.*/, '')));
};

type Distribution = {
	name: string;
	requires: string[];
	/** The distribution's files and folders that lie directly in the package folder. */
	files: string[];
};

const readDistribution = (info: string): Distribution => {
	const read = (name: string): string =>
		fs.existsSync(path.join(info, name)) ? fs.readFileSync(path.join(info, name), 'utf8') : '';
	const normalized = (name = ''): string => name.toLowerCase().replaceAll(/[-_.]+/g, '-');
	const metadata = read('METADATA');
	const requirements = [...metadata.matchAll(/^Requires-Dist: ([\w.-]+)(.*)/gm)];
	const tops = new Set(read('RECORD').match(/^\w[^/,]*/gm));
	return {
		name: normalized(/^Name: (\S+)/m.exec(metadata)?.[1]),
		requires: requirements.filter(([line]) => !/\bextra *==/.test(line)).map(([, name]) => normalized(name)),
		files: [...tops].filter(top => top !== '__pycache__').map(top => path.join(path.dirname(info), top)),
	};
};
