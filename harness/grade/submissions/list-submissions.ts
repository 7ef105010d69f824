import path from 'node:path';
import {InputError, messageOf} from '../../errors.js';
import {isWithin} from '../../host/paths.js';
import {removeFolder} from '../../host/remove-folder.js';
import {ArchiveWriter} from './archive-writer.js';
import {extractZip, startsAsZip} from './extract-zip.js';
import {isTree, readFolder, readStart, type FolderEntry} from './folders.js';
import {chooseReading, type LayoutChoice} from './layouts/choose.js';
import {isArchive, search} from './search.js';
import {isSolution} from './solutions.js';
import {submissionsIn, type Submission} from './submission.js';

/** `leftOut` has the entries of the download that are in no submission. */
export type Listing = {layout: string; submissions: Submission[]; leftOut: string[]};

export type Shard = {index: number; count: number};

/**
 * Lists the submissions in a folder or a zip file, except any that holds aufair's own output. A zip file is unpacked
 * into `scratch`/download, which has to stay for as long as the submissions are in use.
 */
export const listSubmissions = async (
	input: string,
	{out, scratch, ...choice}: LayoutChoice & {out: string; scratch: string},
): Promise<Listing> => {
	const given = Buffer.from(path.resolve(input));
	const isZipped = asInput(() => startsAsZip(readStart(given)));
	const {folder, damaged} = isZipped
		? await unzipDownload(input, path.resolve(scratch, 'download'))
		: {folder: given, damaged: new Map<string, string>()};
	const [first, ...others] = asInput(() => readFolder(folder));
	const wrapper = isZipped && others.length === 0 && first?.type === 'folder' ? first.file : undefined;
	if (path.resolve(out) === path.resolve(input) || asInput(() => isTree(wrapper ?? folder))) {
		throw new InputError(
			`${input} is the output folder or a kernel tree. Give a folder with one entry for each submission.`,
		);
	}

	const exclude = ({file}: FolderEntry): boolean => isWithin(file.toString(), path.resolve(out));
	const haveSolutions = async (entries: FolderEntry[]): Promise<boolean> =>
		haveTwoSolutions(entries, damaged, path.resolve(scratch, 'glance'));
	const reading = await chooseReading({input, folder, isZipped, exclude, haveSolutions}, choice);
	const submissions = submissionsIn(reading, damaged);
	if (submissions.length === 0) {
		throw new InputError(`${input} has no submissions.`);
	}

	return {layout: reading.layout.name, submissions, leftOut: reading.leftOut};
};

export const inShard = <T>(submissions: T[], shard: Shard = {index: 1, count: 1}): T[] =>
	submissions.filter((_, index) => index % shard.count === shard.index - 1);

const asInput = <Result>(read: () => Result): Result => {
	try {
		return read();
	} catch (error) {
		throw new InputError(`Cannot read the submissions, which must be a folder or a zip file: ${messageOf(error)}`);
	}
};

const unzipDownload = async (
	input: string,
	folder: string,
): Promise<{folder: Buffer} & Pick<Submission, 'damaged'>> => {
	await removeFolder(folder);
	// A limit for the whole download would let one submission stop the others.
	const writer = new ArchiveWriter(folder, {entries: Infinity, bytes: Infinity});
	const damage = await extractZip(input, writer);
	if (damage !== undefined) {
		throw new InputError(`Cannot unpack ${input}: ${damage}.`);
	}

	return {folder: Buffer.from(folder), damaged: writer.damaged};
};

/** Only folders and archives count. Loose files side by side are what one student's folder holds too. */
const haveTwoSolutions = async (
	entries: FolderEntry[],
	damaged: Submission['damaged'],
	scratch: string,
): Promise<boolean> => {
	const options = {scratch, signal: new AbortController().signal, glance: true};
	const holdsOne = async ({name, file, type}: FolderEntry): Promise<boolean> =>
		(type === 'folder' || isArchive(readStart(file))) &&
		(await search({name, parts: [{name, file}], damaged}, options)).some(each => isSolution(each));
	let count = 0;
	for (const entry of entries.length > 1 ? entries : []) {
		// What cannot be read is reported with the submission that it is in.
		if ((await holdsOne(entry).catch(() => false)) && ++count === 2) {
			return true;
		}
	}

	return false;
};
