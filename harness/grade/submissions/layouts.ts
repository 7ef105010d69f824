import fs from 'node:fs';
import {parseDocument} from 'yaml';
import {z} from 'zod';
import {InputError, messageOf} from '../../errors.js';
import {readFolder, type FolderEntry} from './folders.js';

/** A file or folder of a submission, with its path inside it. That path is empty if it is the whole submission. */
export type Part = {name: string; file: Buffer};

/** Whose an entry of a download is. Entries with the same `key` form one submission. */
export type Owner = {key: string; name: string; id?: string; partName: string};

/** Returns the owner of each entry that the course system made, or nothing if the folder is not from that system. */
type Layout = (entries: FolderEntry[], folderName: string) => Map<FolderEntry, Owner> | undefined;

export const metadataFile = 'submission_metadata.yml';

/** Recognizes the download of a course system by the entries of one folder. */
export const ownersOf: Layout = (entries, folderName) =>
	gradescope(entries) ?? moodle(entries) ?? canvas(entries) ?? ilias(entries) ?? classroom(entries, folderName);

/** Finds the owners of the entries, provided that at least this share of them has one. */
const match = (
	entries: FolderEntry[],
	share: number,
	ownerOf: (entry: FolderEntry) => Owner | undefined,
): Map<FolderEntry, Owner> | undefined => {
	const owners = new Map<FolderEntry, Owner>();
	for (const entry of entries) {
		const owner = ownerOf(entry);
		if (owner !== undefined) {
			owners.set(entry, owner);
		}
	}

	return owners.size > 0 && owners.size >= share * entries.length ? owners : undefined;
};

/** Moodle writes NAME_ID_assignsubmission_PLUGIN, as a folder or in front of each file's name. One group has no id. */
const moodle = (entries: FolderEntry[]): ReturnType<Layout> =>
	match(entries, 0, entry => {
		const [, name, id, partName = ''] =
			/^(.+?)(?:_(\d+))?_assignsubmission_[a-z\d]+(?:_(.*))?$/s.exec(entry.name) ?? [];
		return name === undefined ? undefined : {key: `${name} ${id ?? ''}`, name, id, partName};
	});

/**
 * Canvas writes name_ID_FILEID_FILE, or name_ID_text.html for typed text. Late work has LATE before the id, and
 * anonymous work has anon in the place of the name.
 */
const canvas = (entries: FolderEntry[]): ReturnType<Layout> =>
	match(entries, 0.6, entry => {
		const [, name, id, rest = ''] =
			/^(?:LATE_)?(anon)_([a-zA-Z\d]{5})_(.+)$/s.exec(entry.name) ??
			/^([\p{Ll}\p{Lo}\p{Lm}\p{M}\d_]*?)_(?:LATE_)?([1-9]\d*)_(.+)$/su.exec(entry.name) ??
			[];
		const [, partName] = /^(?:[1-9]\d*_|(?=(?:text|link)\.html$))(.+)$/s.exec(rest) ?? [];
		if (name === undefined || partName === undefined || entry.type === 'folder') {
			return undefined;
		}

		return {key: `${name} ${id}`, name: name || `${id}`, id, partName};
	});

const submitter = z.object({':name': z.string(), ':sid': z.string().catch(''), ':email': z.string().catch('')});
const submissionMetadata = z.object({':submitters': z.array(submitter).min(1)});

/** Gradescope writes a folder submission_N for each, and names their submitters in one file. */
const gradescope = (entries: FolderEntry[]): ReturnType<Layout> => {
	const file = entries.find(({name, type}) => name === metadataFile && type === 'file')?.file;
	if (file === undefined) {
		return undefined;
	}

	const metadata = readMetadata(file);
	const keys = new Set<string>();
	return match(entries, 0, entry => {
		const submitters = submissionMetadata.safeParse(metadata[entry.name]).data?.[':submitters'];
		if (submitters === undefined) {
			return undefined;
		}

		const name = submitters.map(each => each[':name']).join(', ');
		const ids = submitters.map(each => each[':sid'] || each[':email']).filter(Boolean);
		const id = ids.join(', ') || entry.name;
		// The folder's number changes with each upload, so it serves only to keep namesakes apart.
		const key = keys.has(`${name} ${id}`) ? `${name} ${entry.name}` : `${name} ${id}`;
		keys.add(key);
		return {key, name, id, partName: ''};
	});
};

const readMetadata = (file: Buffer): Record<string, unknown> => {
	try {
		// The failsafe schema keeps an id such as 007 as text. The check for repeated keys takes quadratic time.
		const options = {schema: 'failsafe', uniqueKeys: false, logLevel: 'silent'} as const;
		const document = parseDocument(fs.readFileSync(file, 'utf8'), options);
		return {...(document.toJS({maxAliasCount: -1}) as Record<string, unknown>)};
	} catch (error) {
		throw new InputError(`Cannot read Gradescope's ${metadataFile}: ${messageOf(error)}`);
	}
};

const iliasUser = /^([^_]+)_([^_]+)_(.+)_([1-9]\d*)$/s;

/** ILIAS writes a folder LAST_FIRST_LOGIN_ID for each student. Those of a team are inside a folder "Team ID". */
const ilias = (entries: FolderEntry[]): ReturnType<Layout> =>
	match(entries, 0.6, ({name: key, file, type}) => {
		if (type !== 'folder') {
			return undefined;
		}

		const [, team] = /^\p{L}+ (\d+)$/u.exec(key) ?? [];
		if (team !== undefined) {
			return hasIliasUsers(file) ? {key, name: key, id: team, partName: ''} : undefined;
		}

		const [, last, first, , id] = iliasUser.exec(key) ?? [];
		return id === undefined ? undefined : {key, name: `${first} ${last}`, id, partName: ''};
	});

const hasIliasUsers = (folder: Buffer): boolean => {
	try {
		return readFolder(folder).some(({name, type}) => type === 'folder' && iliasUser.test(name));
	} catch {
		return false;
	}
};

/** `gh classroom clone student-repos` writes ASSIGNMENT-submissions/ASSIGNMENT-LOGIN. */
const classroom: Layout = (entries, folderName) => {
	const [, prefix] = /^(.+-)submissions$/s.exec(folderName) ?? [];
	return match(entries, 0.6, ({name: key, type}) => {
		if (prefix === undefined || type !== 'folder' || !key.startsWith(prefix) || key === prefix) {
			return undefined;
		}

		const login = key.slice(prefix.length);
		return {key, name: login, id: login, partName: ''};
	});
};
