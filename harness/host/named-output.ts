/** Files that the user names as a command's output. */
import fs from 'node:fs';
import {pipeline} from 'node:stream/promises';
import {InputError, messageOf} from '../errors.js';
import {createAtomic} from './files.js';
import {displayPath} from './paths.js';

/** Whether both paths lead to one file, by whatever links. */
export const isSameFile = (first: string, second: string): boolean => {
	const [a, b] = [first, second].map(file => (fs.existsSync(file) ? fs.statSync(file, {bigint: true}) : undefined));
	return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
};

export const refuseInputAsOutput = (output: string, inputs: string[]): void => {
	const input = inputs.find(each => isSameFile(each, output));
	if (input !== undefined) {
		throw new InputError(
			`The output ${output} would overwrite the input ${displayPath(input)}. Give one another name.`,
		);
	}
};

type Chunks = Iterable<string | Uint8Array> | AsyncIterable<string>;

/** Replaces a file whole or not at all. A link is followed, and a device or a pipe is written to. */
export const writeOutput = async (output: string, chunks: Chunks): Promise<void> => {
	const write = async (file: string): Promise<void> => pipeline(chunks, fs.createWriteStream(file));
	try {
		const stats = fs.statSync(output, {throwIfNoEntry: false});
		await (stats?.isFile() === false
			? write(output)
			: createAtomic(stats ? fs.realpathSync(output) : output, write));
	} catch (error) {
		const isSystemError = error instanceof Error && 'syscall' in error;
		throw isSystemError ? new InputError(`Cannot write ${output}: ${messageOf(error)}`, {cause: error}) : error;
	}
};
