import type {FolderEntry} from '../folders.js';

/** Whose an entry of a download is. */
export type Owner = {
	name: string;
	id?: string;
	/** Entries with the same key form one submission, and its folder among the grades is named after the key. */
	key: string;
	/** The name that the student gave the file. It is empty for an entry that is the whole submission. */
	file: string;
	/** When it was handed in, as the system writes that, if the download can have several attempts of a student. */
	attempt?: string;
	/** The entry shows that there is a submission, and is no part of it. */
	isReceipt?: boolean;
};

/** How a course system names the entries of its download. */
export type Layout = {
	name: string;
	/**
	 * The first that matches an entry's path gives its owner, by groups that are named as its fields, and `last` for
	 * a surname. A folder's path ends with a slash. The student names only the `file`, which comes last.
	 */
	patterns: RegExp[];
	/** How many folders deep the patterns reach. */
	depth?: number;
	/** Whether its names have words that nobody else would write. Numbers and underscores alone may be chance. */
	isMarked?: boolean;
	/** Matches the entries that the system adds beside the submissions. */
	ownEntries?: RegExp;
	/** Matches what the system adds to a student's work. That changes with the grading, and is no part of a hand-in. */
	ownFiles?: RegExp;
	/** Reads what the names alone do not say. It may also drop an owner, or add one who has no entry. */
	complete?: (owners: Owners, folder: Buffer) => Owners;
	/** Returns the time of an attempt as a number, or NaN if it cannot be read. */
	timeOf?: (attempt: string) => number;
};

export type Owners = Array<{owner: Owner; entry?: FolderEntry}>;
