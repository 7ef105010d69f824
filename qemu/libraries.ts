import {readFile} from 'node:fs/promises';
import {execa} from 'execa';
import type {Entries} from './cpio.js';

/** A host program's shared libraries and loader, at their host paths, and the names that ldd could not find. */
export const librariesOf = async (program: string): Promise<{entries: Entries; missing: string[]}> => {
	// For a static program or a script, ldd fails and lists nothing.
	const {stdout} = await execa('ldd', [program], {reject: false, env: {LC_ALL: 'C'}});
	const found = [...stdout.matchAll(/^\s*(?:\S+ => )?(\/.*) \(0x/gm)].map(([, file = '']) => file);
	return {
		entries: Object.fromEntries(
			await Promise.all(found.map(async file => [file, {contents: await readFile(file)}] as const)),
		),
		missing: [...stdout.matchAll(/(\S+) => not found/g)].map(([, name = '']) => name),
	};
};
