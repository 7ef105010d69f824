import {readFile} from 'node:fs/promises';
import path from 'node:path';
import {execa} from 'execa';
import type {Entries} from './cpio.js';

/** The host paths of programs' shared libraries and loader, and the names that ldd could not find. */
export const librariesOf = async (
	programs: string[],
	env: Record<string, string> = {},
): Promise<{found: string[]; missing: string[]}> => {
	// For a static program or a script, ldd fails and lists nothing.
	const clean = {LC_ALL: 'C', LD_LIBRARY_PATH: undefined, LD_PRELOAD: undefined};
	const {stdout} = await execa('ldd', programs, {reject: false, env: {...clean, ...env}});
	const all = (pattern: RegExp): string[] => [...new Set([...stdout.matchAll(pattern)].map(([, name = '']) => name))];
	return {
		found: all(/^\s*(?:\S+ => )?(\/.*) \(0x/gm).map(file => path.normalize(file)),
		missing: all(/(\S+) => not found/g),
	};
};

/** Host files, at the same paths in the guest. */
export const copiesOf = async (files: string[]): Promise<Entries> =>
	Object.fromEntries(await Promise.all(files.map(async file => [file, {contents: await readFile(file)}] as const)));
