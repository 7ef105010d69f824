import type {ReadEntry} from 'tar';
import {limits, tooLarge} from './limits.js';

type Check = (name: string, entry: ReadEntry, isKept: boolean) => string | undefined;

/** Returns a function that takes an archive's headers in turn, and says what is wrong with the archive, if anything. */
export const entryChecker = (): Check => {
	const total = {entries: 0, unpacked: 0, kept: 0};
	return (name, {type, linkpath = '', size}, isKept) => {
		total.entries++;
		total.unpacked += size;
		total.kept += isKept ? size : 0;
		const outside = [name, ...(type === 'Link' ? [linkpath] : [])].find(path => escapes(path));
		if (outside !== undefined) {
			return `has a path outside its root: ${outside}`;
		}

		if (isKept && size > limits.file) {
			return `has a ${tooLarge(name, size)}`;
		}

		const isTooMuch =
			total.entries > limits.entries || total.unpacked > limits.unpacked || total.kept > 8 * limits.file;
		const allowed = `${limits.unpacked / 2 ** 30} GiB and ${limits.entries.toLocaleString('en')} files`;
		return isTooMuch ? `holds more than a kernel tree does. The limit is ${allowed}` : undefined;
	};
};

export const escapes = (path: string): boolean => path.startsWith('/') || path.split('/').includes('..');
