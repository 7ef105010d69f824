import {isUtf8} from 'node:buffer';
import iconv from 'iconv-lite';
import {decoderFor} from '../../host/encoding.js';

/** Decodes a file's name. Code page 437 has its accented letters where Latin-1 has control codes and rare signs. */
export const decodeName = (bytes: Buffer): string => {
	if (isUtf8(bytes)) {
		return bytes.toString();
	}

	return iconv.decode(bytes, bytes.some(byte => byte >= 0x80 && byte <= 0xa5) ? 'cp437' : 'latin1');
};

/** Returns a text file's bytes as a Latin-1 string with LF line ends. UTF-16 becomes UTF-8, and a BOM is dropped. */
export const decodeText = (bytes: Buffer): string => {
	const decoder = decoderFor(bytes);
	const plain = decoder.encoding === 'utf-8' ? bytes : Buffer.from(decoder.decode(bytes));
	return plain
		.toString('latin1')
		.replace(/^\u00EF\u00BB\u00BF/, '')
		.replaceAll(/\r{1,3}\n/g, '\n');
};
