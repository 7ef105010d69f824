import fs from 'node:fs';
import path from 'node:path';
import {InputError, messageOf} from '../../errors.js';
import {digest} from '../../host/files.js';
import {isWithin} from '../../host/paths.js';
import {removeFolder} from '../../host/remove-folder.js';
import {ArchiveWriter} from './archive-writer.js';
import {extractZip, startsAsZip} from './extract-zip.js';
import {isTree, readFolder, readStart, type FolderEntry} from './folders.js';
import {metadataFile, ownersOf, type Owner, type Part} from './layouts.js';

/** All that one student or group has handed in. */
export type Submission = {
	name: string;
	/** The course system's id of the student or group. */
	id?: string;
	/** The name of its folder among the grades. */
	slug: string;
	/** What `--use` finds it by: its name, or its slug if another submission answers to that name. */
	label: string;
	parts: Part[];
	/** For each file of a zipped download that could not be unpacked, the reason. */
	damaged: ReadonlyMap<string, string>;
};

export type Shard = {index: number; count: number};

/**
 * Lists the submissions in a folder or a zip file, except any that holds aufair's own output. A zip file is unpacked
 * into `scratch`/download, which has to stay for as long as the submissions are in use.
 */
export const listSubmissions = async (
	input: string,
	{out, scratch}: {out: string; scratch: string},
): Promise<Submission[]> => {
	const given = Buffer.from(path.resolve(input));
	const isZipped = asInput(() => startsAsZip(readStart(given)));
	const {folder, damaged} = isZipped
		? await unzipDownload(input, path.resolve(scratch, 'download'))
		: {folder: given, damaged: new Map<string, string>()};
	const entriesOf = (each: Buffer): FolderEntry[] =>
		readFolder(each).filter(({file}) => !isWithin(file.toString(), path.resolve(out)));
	const entries = asInput(() => entriesOf(folder));
	const wrapper = isZipped && entries.length === 1 && entries[0]?.type === 'folder' ? entries[0].file : undefined;
	if (path.resolve(out) === path.resolve(input) || asInput(() => isTree(wrapper ?? folder))) {
		throw new InputError(
			`${input} is the output folder or a kernel tree. Give a folder with one entry for each submission.`,
		);
	}

	const found =
		findDownload(entries, path.basename(path.resolve(input), '.zip')) ??
		(wrapper === undefined ? entries : entriesOf(wrapper)).map(entry => plainEntry(entry));
	if (found.length === 0) {
		throw new InputError(`${input} has no submissions.`);
	}

	return labelled(found).map(each => ({...each, damaged}));
};

export const inShard = (submissions: Submission[], shard: Shard = {index: 1, count: 1}): Submission[] =>
	submissions.filter((_, index) => index % shard.count === shard.index - 1);

type Found = Omit<Submission, 'label' | 'damaged'>;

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
		throw new InputError(`Cannot unpack ${input}: ${damage}`);
	}

	return {folder: Buffer.from(folder), damaged: writer.damaged};
};

/** Looks for a course system's layout, here and in the lone folders that such systems wrap it in. */
const findDownload = (all: FolderEntry[], folderName: string, depth = 0): Found[] | undefined => {
	// ILIAS adds a table of the participants, and teachers keep their own beside a download.
	const entries = all.filter(
		({name, type}) => type !== 'file' || !/\.(xlsx?|csv)$/i.test(name) || /_\d+_/.test(name),
	);
	const owners = ownersOf(entries, folderName);
	if (owners !== undefined) {
		return gather(entries, owners);
	}

	const [only] = entries;
	if (entries.length !== 1 || only?.type !== 'folder' || depth === 3) {
		return undefined;
	}

	try {
		fs.accessSync(only.file, fs.constants.R_OK);
	} catch {
		return undefined;
	}

	return findDownload(readFolder(only.file), only.name, depth + 1);
};

/** Gathers the entries of each owner. An entry without one, such as work that came by mail, stands for itself. */
const gather = (entries: FolderEntry[], owners: Map<FolderEntry, Owner>): Found[] => {
	const bySlug = new Map<string, Found>();
	for (const entry of entries.filter(({name}) => name !== metadataFile)) {
		const owner = owners.get(entry);
		if (owner === undefined) {
			const found = plainEntry(entry);
			bySlug.set(found.slug, found);
			continue;
		}

		const slug = slugOf(owner.key);
		const found = bySlug.get(slug) ?? {name: owner.name.normalize(), id: owner.id, slug, parts: []};
		const isTaken = found.parts.some(({name}) => name !== '' && name === owner.partName);
		found.parts.push({
			name: isTaken ? `${found.parts.length}/${owner.partName}` : owner.partName,
			file: entry.file,
		});
		bySlug.set(slug, found);
	}

	return [...bySlug.values()];
};

const plainEntry = ({name, file}: FolderEntry): Found => ({
	name: name.normalize(),
	slug: slugOf(name, file.subarray(file.lastIndexOf('/') + 1)),
	parts: [{name: '', file}],
});

const slugOf = (name: string, bytes: Buffer = Buffer.from(name)): string => {
	const plain = name
		.normalize('NFD')
		.replaceAll(/\p{M}/gu, '')
		.replaceAll(/[^\w.]+/g, '-')
		.replace(/^-/, '');
	return `${plain.slice(0, 60)}-${digest(bytes).slice(0, 6)}`;
};

const labelled = (found: Found[]): Array<Found & {label: string}> => {
	const counts = new Map<string | undefined, number>();
	for (const word of found.flatMap(({name, id}) => [...new Set([name, id])])) {
		counts.set(word, (counts.get(word) ?? 0) + 1);
	}

	return found.map(each => ({...each, label: counts.get(each.name) === 1 ? each.name : each.slug}));
};
