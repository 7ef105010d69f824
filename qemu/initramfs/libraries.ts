import {existsSync} from 'node:fs';
import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Architecture} from '../architectures/architecture.js';
import type {Entries} from './cpio.js';
import {lookupLimits, runProgram} from '../processes/subprocess.js';

/** Runs ldd. Resolves to the host paths of the programs' libraries and loader, and the names that it cannot find. */
export const librariesOf = async (
	programs: string[],
	env: Record<string, string> = {},
): Promise<{found: string[]; missing: string[]}> => {
	// For a static program or a script, ldd fails and lists nothing.
	const clean = {LC_ALL: 'C', LD_LIBRARY_PATH: undefined, LD_PRELOAD: undefined};
	const {stdout} = await runProgram('ldd', programs, {reject: false, env: {...clean, ...env}}, lookupLimits);
	const all = (pattern: RegExp): string[] => [...new Set([...stdout.matchAll(pattern)].map(([, name = '']) => name))];
	return {
		found: all(/^\s*(?:\S+ => )?(\/.*) \(0x/gm).map(file => path.normalize(file)),
		missing: all(/(\S+) => not found/g),
	};
};

/** Reads host files into entries that have the same paths in the guest. */
export const copiesOf = async (files: string[]): Promise<Entries> =>
	Object.fromEntries(await Promise.all(files.map(async file => [file, {contents: await readFile(file)}] as const)));

/**
 * Finds the loader and libraries of programs that the host cannot run, in the sysroot `root`. Resolves to their entries
 * for the guest, and to the names that the sysroot lacks. `dlopened` names libraries that the programs load at run
 * time.
 */
export const librariesIn = async (
	root: string,
	{debian}: Architecture,
	programs: string[],
	dlopened: string[] = [],
): Promise<{entries: Entries; missing: string[]}> => {
	const entries: Entries = {};
	const missing: string[] = [];
	const seen = new Set<string>();
	for (let files = programs; files.length > 0;) {
		const {stdout} = await runProgram(
			'readelf',
			['-ldW', ...files],
			{reject: false, env: {LC_ALL: 'C'}},
			lookupLimits,
		);
		const names = [...stdout.matchAll(/(?:interpreter: |Shared library: \[)([^\]]+)/g)].map(
			([, name = '']) => name,
		);
		files = [];
		for (const name of new Set([...names, ...(names.length > 0 ? dlopened : [])].filter(each => !seen.has(each)))) {
			seen.add(name);
			const candidates = ['lib', 'usr/lib'].map(top =>
				path.join(root, top, debian.multiarch, path.basename(name)),
			);
			const file = candidates.find(candidate => existsSync(candidate));
			if (file === undefined) {
				missing.push(name);
			} else {
				entries[path.resolve('/lib', debian.multiarch, name)] = {contents: await readFile(file)};
				files.push(file);
			}
		}
	}

	return {entries, missing};
};
