import fs from 'node:fs';
import path from 'node:path';
import type {GuestFiles} from './guest-files.js';

const folders = ['/etc/terminfo', '/lib/terminfo', '/usr/share/terminfo'];

/**
 * Adds the host's descriptions of the user's terminal, and of those that programs fall back to.
 * Returns the TERM that the guest should have.
 */
export const addTerminfo = (guestFiles: GuestFiles): string => {
	const known = [process.env.TERM ?? 'vt100', 'vt100', 'xterm', 'dumb'].filter(term => addEntry(guestFiles, term));
	return known[0] ?? 'vt100';
};

const addEntry = (guestFiles: GuestFiles, term: string): boolean => {
	const name = path.join(term.charAt(0), path.basename(term));
	const candidates = [process.env.TERMINFO ?? [], folders].flat().map(folder => path.join(folder, name));
	const file = candidates.find(candidate => fs.statSync(candidate, {throwIfNoEntry: false})?.isFile());
	if (file !== undefined) {
		guestFiles.put(path.join('/usr/share/terminfo', name), {contents: fs.readFileSync(file), mode: 0o644});
	}

	return file !== undefined;
};
