/** Gathers the entries of a download into submissions. */
import path from 'node:path';
import {digest} from '../../host/files.js';
import {readFolder, type FolderEntry} from './folders.js';
import type {Layout, Owner} from './layouts/layout.js';
import type {Reading} from './layouts/reading.js';

/** A file or folder of a submission, with its path inside it. That path is empty if it is the whole submission. */
export type Part = {name: string; file: Buffer; attempt?: string};

/** All that one student or group has handed in. */
export type Submission = {
	name: string;
	/** The course system's id of the student or group. */
	id?: string;
	/** The layout that gave the name and the id. An entry that stands for itself has none. */
	layout?: string;
	/** The name of its folder among the grades. */
	slug: string;
	/** What `--use` finds it by: its name, or its slug if another submission answers to that name. */
	label: string;
	/** The entries of the download that are its own. */
	entries: string[];
	parts: Part[];
	/** The attempts that its parts belong to, the latest last. It is empty unless there are several. */
	attempts: string[];
	/** The time of its latest attempt, as its layout counts that, if the download tells it. */
	time?: number;
	/** For each file of a zipped download that could not be unpacked, the reason. */
	damaged: ReadonlyMap<string, string>;
};

type Found = Omit<Submission, 'label' | 'damaged'>;

export const submissionsIn = ({layout, owners, strays}: Reading, damaged: Submission['damaged']): Submission[] => {
	const byKey = new Map<string, Found>();
	for (const {owner, entry} of owners) {
		const {key, name, id} = owner;
		const found = byKey.get(key) ?? {name, id, layout: layout.name, slug: slugOf(key), ...nothing()};
		byKey.set(key, found);
		found.entries.push(...(entry === undefined ? [] : [entry.name]));
		found.attempts.push(...(owner.attempt === undefined ? [] : [owner.attempt]));
		for (const part of entry === undefined ? [] : partsOf(entry, owner, layout)) {
			const isTaken = found.parts.some(
				each => each.name !== '' && each.name === part.name && each.attempt === part.attempt,
			);
			found.parts.push(isTaken ? {...part, name: `${found.parts.length}/${part.name}`} : part);
		}
	}

	const all = [
		...[...byKey.values()].map(each => withAttempts(each, layout)),
		...strays.map(each => standingAlone(each)),
	];
	return labelled(all.map(each => ({...each, damaged})));
};

/** The parts of the latest attempt, or of the one that the teacher has chosen. */
export const partsThatCount = ({parts, attempts}: Submission, chosen: string[] = []): Part[] => {
	const attempt = attempts.find(each => chosen.includes(each)) ?? attempts.at(-1);
	return parts.filter(part => attempt === undefined || part.attempt === attempt);
};

/** Gives each submission the label that finds it among these. */
export const labelled = <T extends Pick<Found, 'name' | 'id' | 'slug'>>(found: T[]): Array<T & {label: string}> => {
	const counts = new Map<string | undefined, number>();
	for (const word of found.flatMap(({name, id}) => [...new Set([name, id])])) {
		counts.set(word, (counts.get(word) ?? 0) + 1);
	}

	return found.map(each => ({...each, label: counts.get(each.name) === 1 ? each.name : each.slug}));
};

const nothing = (): Pick<Found, 'entries' | 'parts' | 'attempts'> => ({entries: [], parts: [], attempts: []});

const partsOf = (entry: FolderEntry, {file: name, attempt, isReceipt}: Owner, {ownFiles}: Layout): Part[] => {
	const parts =
		ownFiles !== undefined && entry.type === 'folder' ? readFolder(entry.file) : [{name, file: entry.file}];
	return isReceipt ? [] : parts.filter(part => !ownFiles?.test(part.name)).map(part => ({...part, attempt}));
};

/** If their order cannot be told, the attempts become folders, and the teacher is asked where they differ. */
const withAttempts = (found: Found, {timeOf = () => NaN}: Layout): Found => {
	const attempts = [...new Set(found.attempts)].sort((a, b) => timeOf(a) - timeOf(b));
	const latest = Math.max(...attempts.map(each => timeOf(each)));
	const time = Number.isFinite(latest) ? latest : undefined;
	if (attempts.length < 2) {
		return {...found, attempts: [], time};
	}

	const inFolders = found.parts.map(({name, file, attempt = ''}) => ({name: path.join(attempt, name), file}));
	return time === undefined ? {...found, parts: inFolders, attempts: []} : {...found, attempts, time};
};

const standingAlone = ({name, file}: FolderEntry): Found => ({
	name: name.normalize(),
	slug: slugOf(name, name.includes('/') ? undefined : file.subarray(file.lastIndexOf('/') + 1)),
	entries: [name],
	parts: [{name: '', file}],
	attempts: [],
});

const slugOf = (name: string, bytes: Buffer = Buffer.from(name)): string => {
	const plain = name
		.normalize('NFD')
		.replaceAll(/\p{M}/gu, '')
		.replaceAll(/[^\w.]+/g, '-')
		.replace(/^-/, '');
	return `${plain.slice(0, 60)}-${digest(bytes).slice(0, 6)}`;
};
