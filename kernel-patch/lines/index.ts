import {readdirSync} from 'node:fs';
import type {Line} from './line.js';

/** The kernel line that is built unless the user chooses another. */
export const defaultLineName = '6.12';

/** Returns the path at which Debian's package installs a kernel line's source. */
export const debianSource = (line: string): string => `/usr/src/linux-source-${line}.tar.xz`;

let loaded: Promise<Line[]> | undefined;

/**
 * Resolves to all kernel lines, oldest first. Each folder `linux-NAME` here exports one as `line`, so a new line needs
 * only its folder.
 */
export const allLines = async (): Promise<readonly Line[]> => {
	loaded ??= load();
	return loaded;
};

/** Finds the line of a release as `uname -r` prints it. 6.12.9 and 6.12-rc1 belong to 6.12; 6.120 does not. */
export const lineOf = async (release: string): Promise<Line | undefined> =>
	(await allLines()).find(({name}) => release.startsWith(name) && !/\d/.test(release.charAt(name.length)));

/** Returns the line that is the fewest releases away from `release`. */
export const nearestLine = (lines: readonly Line[], release: string): Line => {
	const distance = ({name}: Line): number => Math.abs(ordinalOf(name) - ordinalOf(release));
	return lines.reduce((nearest, line) => (distance(line) < distance(nearest) ? line : nearest));
};

const load = async (): Promise<Line[]> => {
	const folders = readdirSync(new URL('.', import.meta.url)).filter(name => name.startsWith('linux-'));
	const modules = await Promise.all(folders.map(async name => import(`./${name}/index.js`) as Promise<{line: Line}>));
	return modules.map(({line}) => line).sort((a, b) => ordinalOf(a.name) - ordinalOf(b.name));
};

// Numbers the releases consecutively. 2.6 had 40 of them, and each major version since then has had about 20.
const ordinalOf = (release: string): number => {
	const [major = 0, minor = 0, point = 0] = release.split('.').map(Number);
	return major < 3 ? (minor - 6) * 40 + point : 40 + (major - 3) * 20 + minor;
};
