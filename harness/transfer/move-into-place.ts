import fs from 'node:fs';
import path from 'node:path';
import type {Entries, Entry} from '../../qemu/initramfs/cpio.js';
import {freeNameBeside} from '../host/files.js';

/** What a run began with, against which both the guest's and the host's changes are told. */
export type Baseline = {
	/** The host's files as they were read. */
	sent: Entries;
	/** The same as the guest got them. For an old kernel, programs are adapted. */
	received: Entries;
	/** The time of the start, as `Date.now()` gives it. */
	since: number;
};

/** A file of the host's that the guest's may not replace. That arrives as `keptAs`. */
export type Conflict = {file: string; keptAs: string};

/**
 * Moves what the guest has changed in a file or a folder to `destination`, which is relative to the working folder.
 * `source` is its path in the guest. If anything is in the way, or a link would lead outside, it throws before it
 * changes anything.
 */
export const moveIntoPlace = (
	{arrived, source, destination}: {arrived: string; source: string; destination: string},
	baseline: Baseline,
): Conflict[] => {
	const inside = fs.statSync(arrived).isDirectory()
		? fs.readdirSync(arrived, {recursive: true, encoding: 'utf8'})
		: [];
	// What arrives in another place than it was sent from is all new there.
	const isSamePlace = path.resolve(destination) === source;
	const received = isSamePlace ? baseline.received : {};
	const moves = ['', ...inside]
		.map(name => {
			const from = path.join(arrived, name);
			return {from, to: path.join(destination, name), isFolder: fs.statSync(from).isDirectory()};
		})
		.filter(({from, to}) => !matches(from, entryFor(to, received)));
	for (const {to, isFolder} of moves) {
		checkDestination(to, isFolder);
	}

	const isAnotherInput = (to: string): boolean => !isSamePlace && entryFor(to, baseline.sent) !== undefined;
	const conflicting = moves.filter(
		({from, to, isFolder}) => !isFolder && differs(to, from) && (isAnotherInput(to) || wasEdited(to, baseline)),
	);
	const isHeldBack = new Set(conflicting);
	for (const move of moves) {
		fs.mkdirSync(move.isFolder ? move.to : path.dirname(move.to), {recursive: true});
		if (!move.isFolder && !isHeldBack.has(move)) {
			fs.renameSync(move.from, move.to);
		}
	}

	// These come last, so that no other file of the guest's takes the name that was free.
	return conflicting.map(({from, to}) => {
		const keptAs = freeNameBeside(to, 'guest');
		fs.renameSync(from, keptAs);
		return {file: to, keptAs};
	});
};

// A file that was reached through a link is sent under its real path.
const entryFor = (name: string, entries: Entries): Entry | undefined => {
	const entry = entries[path.resolve(name)];
	return entry !== undefined && 'link' in entry ? entries[entry.link] : entry;
};

const matches = (file: string, entry: Entry | undefined): boolean => {
	if (entry === undefined) {
		return false;
	}

	const stats = fs.statSync(file);
	if (!('contents' in entry) || !stats.isFile()) {
		return 'folderMode' in entry && stats.isDirectory();
	}

	const isExecutableAsBefore = ((stats.mode ^ (entry.mode ?? stats.mode)) & 0o100) === 0;
	return isExecutableAsBefore && fs.readFileSync(file).equals(Buffer.from(entry.contents));
};

const differs = (file: string, arrived: string): boolean =>
	fs.existsSync(file) && fs.statSync(file).isFile() && !matches(file, {contents: fs.readFileSync(arrived)});

const wasEdited = (file: string, {sent, since}: Baseline): boolean => {
	const entry = entryFor(file, sent);
	return entry === undefined ? fs.statSync(file).ctimeMs >= since : !matches(file, entry);
};

const checkDestination = (destination: string, isFolder: boolean): void => {
	if (destination === '.' && isFolder) {
		return;
	}

	checkDestination(path.dirname(destination), true);
	// A symlink at a file's destination is replaced, and not followed.
	const stats = fs.lstatSync(destination, {throwIfNoEntry: false});
	const target = isFolder && stats?.isSymbolicLink() ? fs.realpathSync(destination) : destination;
	if (path.relative('.', target).split(path.sep)[0] === '..') {
		throw new Error(`${destination} is a link that leads outside the working folder`);
	}

	if (stats !== undefined && fs.lstatSync(target).isDirectory() !== isFolder) {
		throw new Error(
			`${destination} is ${isFolder ? 'a file here, and a folder' : 'a folder here, and a file'} in the guest`,
		);
	}
};
