import fs from 'node:fs';
import {getBOMEncoding} from '@exodus/bytes/encoding-lite.js';
import {InputError, messageOf} from '../errors.js';

const maxLineLength = 4096;

/** Yields a text file's non-blank lines with their line numbers, in batches that are never empty. */
export async function* linesOf(file: string): AsyncGenerator<Array<[number, string]>> {
	let number = 0;
	let partial = '';
	for await (const text of textOf(file)) {
		const lines = (partial + text).split(/\r*\n|\r(?=[^\r\n])/);
		partial = lines.pop() ?? '';
		if (partial.length > maxLineLength) {
			const problem = `the line is longer than ${maxLineLength} characters, so this is not an aufair trace`;
			throw new InputError(`${file}:${number + lines.length + 1}: ${problem}.`);
		}

		const batch = lines.map((line): [number, string] => [++number, line]).filter(([, line]) => line.trim() !== '');
		if (batch.length > 0) {
			yield batch;
		}
	}
}

async function* textOf(file: string): AsyncGenerator<string> {
	let decoder;
	try {
		for await (const chunk of fs.createReadStream(file) as AsyncIterable<Buffer>) {
			decoder ??= new TextDecoder(getBOMEncoding(chunk) ?? undefined);
			yield decoder.decode(chunk, {stream: true});
		}
	} catch (error) {
		throw new InputError(`Cannot read ${file}: ${messageOf(error)}`);
	}

	yield '\n';
}
