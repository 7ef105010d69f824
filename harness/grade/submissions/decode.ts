import {isUtf8} from 'node:buffer';
import {getBOMEncoding} from '@exodus/bytes/encoding-lite.js';
import {decode} from '../../host/encoding.js';

/** A file's name is UTF-8. One that is not keeps its bytes as in a URL, so that no two names become one. */
export const decodeName = (bytes: Buffer): string =>
	isUtf8(bytes)
		? bytes.toString()
		: bytes
				.toString('latin1')
				.replaceAll(/[\x80-\xFF]/g, byte => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/**
 * Returns the bytes that a compiler should get, as a Latin-1 string with LF line ends. It takes them in any character
 * set, so only a file with a byte-order mark is converted.
 */
export const decodeText = (bytes: Buffer): string =>
	(getBOMEncoding(bytes) === null ? bytes : Buffer.from(decode(bytes)))
		.toString('latin1')
		.replaceAll(/\r{1,3}\n/g, '\n');
