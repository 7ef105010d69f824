import {createReadStream} from 'node:fs';
import {buffer} from 'node:stream/consumers';
import {InputError, messageOf} from '../errors.js';
import {decode, notUnicode} from '../host/encoding.js';

/** Kernel options by full name. An option that is off has the value `n`. */
export type KernelOptions = Map<string, string>;

const maxFragmentBytes = 4 * 2 ** 20;

export const readFragment = async (file: string): Promise<KernelOptions> => {
	const bytes = await buffer(createReadStream(file, {end: maxFragmentBytes})).catch((error: unknown) => {
		throw new InputError(`Cannot read the configuration fragment ${file}: ${messageOf(error)}`);
	});
	if (bytes.length > maxFragmentBytes) {
		throw new InputError(
			`${file} is larger than ${maxFragmentBytes / 2 ** 20} MiB, so it is no kernel configuration.`,
		);
	}

	return parseFragment(textOf(file, bytes), file);
};

/** Parses the .config format, and tolerates CRLF, extra spaces and trailing comments. A later line wins. */
export const parseFragment = (text: string, file: string): KernelOptions => {
	const options: KernelOptions = new Map();
	for (const [index, raw] of text.split(/\r\n|\r|\n/).entries()) {
		const line = raw.trim();
		const unset = /^#\s*(CONFIG_\w+)\s+is\s+not\s+set\s*(#.*)?$/.exec(line);
		const set = /^(CONFIG_\w+)\s*=\s*("(?:[^"\\]|\\.)*"|[ymn]|-?\d+|0x[\da-f]+)\s*(#.*)?$/i.exec(line);
		if (unset?.[1] !== undefined) {
			options.set(unset[1], 'n');
		} else if (set?.[1] !== undefined && set[2] !== undefined) {
			options.set(set[1], /^[ymn]$/i.test(set[2]) ? set[2].toLowerCase() : set[2]);
		} else if (line !== '' && !line.startsWith('#')) {
			const expected = 'CONFIG_NAME=value (y, m, n, a number or a "string")';
			const found = JSON.stringify(line.slice(0, 80));
			throw new InputError(`${file}:${index + 1}: expected ${expected}, not ${found}.`);
		}
	}

	return options;
};

export const formatFragment = (options: KernelOptions): string =>
	[...options].map(([name, value]) => (value === 'n' ? `# ${name} is not set\n` : `${name}=${value}\n`)).join('');

const textOf = (file: string, bytes: Buffer): string => {
	const text = decode(bytes);
	const lines = text.split('\n');
	const garbled = lines.findIndex(line => line.includes('\0') || /^[^#]*\uFFFD/.test(line));
	if (garbled !== -1) {
		throw notUnicode(file, garbled + 1);
	}

	return text;
};
