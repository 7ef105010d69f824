import {existsSync} from 'node:fs';
import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Architecture} from '../architectures/architecture.js';
import type {Entries} from './cpio.js';
import {lookupLimits, runProgram} from '../processes/subprocess.js';

/** The host paths of programs' shared libraries and loader, and the names that ldd could not find. */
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

/** Host files, at the same paths in the guest. */
export const copiesOf = async (files: string[]): Promise<Entries> =>
	Object.fromEntries(await Promise.all(files.map(async file => [file, {contents: await readFile(file)}] as const)));

/**
 * For programs that the host cannot run: their loader and libraries from the unpacked system in `root`, by their paths
 * in the guest, and the names that it lacks. `more` names libraries that they open themselves.
 */
export const librariesIn = async (
	root: string,
	{debian}: Architecture,
	programs: string[],
	more: string[] = [],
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
		for (const name of new Set([...names, ...(names.length > 0 ? more : [])].filter(each => !seen.has(each)))) {
			seen.add(name);
			const places = ['lib', 'usr/lib'].map(top => path.join(root, top, debian.multiarch, path.basename(name)));
			const file = places.find(place => existsSync(place));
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
