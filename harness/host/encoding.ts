import {legacyHookDecode} from '@exodus/bytes/encoding-lite.js';
import {InputError} from '../errors.js';

/** Decodes UTF-8, or the UTF-16 that a byte-order mark announces. Other bytes become U+FFFD. */
export const decode = (bytes: Uint8Array): string => legacyHookDecode(bytes, 'utf-8');

/** The same for a file in which every character matters. */
export const decodeStrictly = (bytes: Uint8Array, file: string, format?: string): string => {
	const text = decode(bytes);
	const index = text.search(/[\0\uFFFD]/);
	if (index !== -1) {
		throw notUnicode(file, text.slice(0, index).split(/\r\n|\r|\n/).length, format);
	}

	return text;
};

export const notUnicode = (file: string, line: number, format = 'UTF-8'): InputError =>
	new InputError(`${file}:${line}: this is not UTF-8, nor UTF-16 with a byte-order mark. Save it as ${format}.`);
