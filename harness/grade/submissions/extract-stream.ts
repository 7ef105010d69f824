import {execa} from 'execa';
import {Parser, type ReadEntry} from 'tar';
import {decompressor} from '../../../kernel-patch/source/archive.js';
import {BuildError} from '../../errors.js';
import type {ArchiveWriter, OpenFile} from './archive-writer.js';

export const startsAsStream = (start: Buffer): boolean =>
	/^(1f8b|425a68|fd377a58|28b52ffd)/.test(start.toString('hex', 0, 4)) || startsAsTar(start);

const startsAsTar = (start: Buffer): boolean => start.toString('latin1', 257, 262) === 'ustar';

/** The name under which a compressed file that is no tar archive is written. */
export const singleFile = '.decompressed';

/** Unpacks a tar archive, compressed or not, or a single compressed file. Resolves to the reason if it is damaged. */
export const extractStream = async (
	file: string,
	writer: ArchiveWriter,
	signal: AbortSignal,
): Promise<string | undefined> => {
	const [program, ...flags] = await decompressor(file);
	const subprocess = execa(program, flags, {
		inputFile: file,
		buffer: {stdout: false},
		reject: false,
		cancelSignal: signal,
	});
	let damage: string | undefined;
	const onDamage = (reason: string): void => {
		damage ??= reason;
	};

	let output: OpenFile | undefined;
	let start = Buffer.alloc(0);
	const open = (): OpenFile => {
		output = startsAsTar(start) ? openTar(writer, onDamage) : writer.addFile(singleFile);
		output.write(start);
		return output;
	};

	try {
		for await (const chunk of subprocess.stdout as AsyncIterable<Buffer>) {
			if (output !== undefined) {
				output.write(chunk);
			} else if ((start = Buffer.concat([start, chunk])).length >= 512) {
				open();
			}
		}

		output ??= open();
	} catch (error) {
		subprocess.kill('SIGKILL');
		signal.throwIfAborted();
		// A program that did not start has no output to read, and is reported below.
		if (subprocess.pid !== undefined) {
			throw error;
		}
	} finally {
		output?.close();
	}

	const {exitCode, code, stderr, shortMessage} = await subprocess;
	signal.throwIfAborted();
	if (exitCode === undefined || exitCode > 2) {
		const cause = code === 'ENOENT' ? `${program} is not installed.` : shortMessage;
		throw new BuildError(`Cannot unpack a submission: ${cause}`);
	}

	return exitCode === 0 ? damage : (stderr.trim().split('\n')[0] ?? '');
};

const openTar = (writer: ArchiveWriter, onDamage: (reason: string) => void): OpenFile => {
	let member: OpenFile | undefined;
	const closeMember = (): void => {
		member?.close();
		member = undefined;
	};

	let isComplete = false;
	const parser = new Parser({strict: true});
	parser.on('eof', () => (isComplete = true));
	parser.on('error', (error: Error) => onDamage(error.message));
	parser.on('entry', (entry: ReadEntry) => {
		if (['File', 'OldFile', 'ContiguousFile'].includes(entry.type)) {
			member = writer.addFile(entry.path);
			entry.on('end', closeMember).on('data', chunk => member?.write(chunk));
		} else if (entry.type === 'Link') {
			writer.addCopy(entry.path, entry.linkpath ?? '');
		}

		entry.resume();
	});
	return {
		write: chunk => parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)),
		close() {
			closeMember();
			if (!isComplete) {
				onDamage('it is cut short');
			}
		},
	};
};
