import {crc32} from 'node:zlib';
import yauzl from 'yauzl';
import {messageOf} from '../../errors.js';
import {SubmissionError} from '../errors.js';
import type {ArchiveWriter} from './archive-writer.js';
import {decodeName} from './decode.js';

export const startsAsZip = (start: Buffer): boolean => /^504b(0304|0506|0708|3030)/.test(start.toString('hex', 0, 4));

/** Unpacks a zip file. A damaged member spoils only itself. Resolves to the reason if the whole cannot be read. */
export const extractZip = async (
	file: string,
	writer: ArchiveWriter,
	signal?: AbortSignal,
): Promise<string | undefined> => {
	let zip: yauzl.ZipFile | undefined;
	try {
		zip = await yauzl.openPromise(file, {decodeStrings: false, autoClose: false});
		for await (const entry of zip.eachEntry()) {
			signal?.throwIfAborted();
			const name = nameOf(entry);
			if (/[/\\]$/.test(name)) {
				writer.addFolder(name);
			} else if (!isLink(entry)) {
				await extractMember(zip, entry, name, writer, signal).catch((error: unknown) => {
					writer.addDamaged(name, damageFrom(error, signal));
				});
			}
		}

		return undefined;
	} catch (error) {
		return `it is no whole zip file (${damageFrom(error, signal).replace(/\.( .*|$)/s, '')})`;
	} finally {
		zip?.close();
	}
};

const methodNames: Record<number, string> = {9: 'Deflate64', 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz'};

const extractMember = async (
	zip: yauzl.ZipFile,
	entry: yauzl.Entry,
	name: string,
	writer: ArchiveWriter,
	signal?: AbortSignal,
): Promise<void> => {
	if (entry.isEncrypted()) {
		throw new Error('it needs a password');
	}

	if (!entry.canDecodeFileData()) {
		const method = methodNames[entry.compressionMethod] ?? `method ${entry.compressionMethod}`;
		throw new Error(`it is compressed with ${method}, and aufair unpacks only zip's usual method, Deflate`);
	}

	const output = writer.addFile(name);
	let checksum = 0;
	try {
		for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
			signal?.throwIfAborted();
			checksum = crc32(chunk, checksum);
			output.write(chunk);
		}
	} finally {
		output.close();
	}

	if (checksum !== entry.crc32) {
		throw new Error('its checksum is wrong');
	}
};

/** Returns what an error says about the archive. It throws those that say nothing about it, such as a full disk. */
const damageFrom = (error: unknown, signal?: AbortSignal): string => {
	signal?.throwIfAborted();
	if (error instanceof SubmissionError || (error as NodeJS.ErrnoException).syscall !== undefined) {
		throw error;
	}

	return messageOf(error);
};

const unicodePathField = 0x70_75;

// macOS writes UTF-8 without saying so, and Windows the code page of its language. So the flag tells nothing.
const nameOf = ({generalPurposeBitFlag, fileNameRaw, extraFields}: yauzl.Entry): string =>
	extraFields.some(({id}) => id === unicodePathField)
		? yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false)
		: decodeName(fileNameRaw);

const isLink = (entry: yauzl.Entry): boolean => entry.externalFileAttributes >>> 28 === 0xa;
