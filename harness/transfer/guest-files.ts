import fs from 'node:fs';
import path from 'node:path';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import type {Entries, Entry} from '../../qemu/initramfs/cpio.js';
import {InputError, messageOf} from '../errors.js';
import {maxFiles, limitText, maxBytes} from './limits.js';

/** Host files may not take these paths: the guest has its own files there, or mounts something over them. */
const reserved =
	/^\/(init|etc\/(passwd|group|host-key)|s?bin\/(busybox|dropbear|supervise)|(aufair|proc|sys|dev(?!\/shm))(\/.*)?)$/;

export const isReserved = (name: string): boolean => reserved.test(name);

export type AddedFile = {file: string; contents: Buffer; executable: boolean};

/** Collects host files for a guest, in which they have the same paths. */
export class GuestFiles {
	readonly entries: Entries = {};
	/** Notes for the user about files that were left out. */
	readonly notes = new Set<string>();
	bytes = 0;
	#count = 0;

	constructor(readonly architecture = defaultArchitecture) {}

	/** Adds a file or a folder, except for names that `skip` matches. Returns the new files, by their real paths. */
	add(name: string, skip?: RegExp): AddedFile[] {
		try {
			return this.#add(path.resolve(name), [], skip);
		} catch (error) {
			throw error instanceof InputError ? error : new InputError(`Cannot bring ${name}: ${messageOf(error)}`);
		}
	}

	/** Adds an entry that the host does not have under that name. */
	put(name: string, entry: Entry): void {
		this.#addToTotals(name, 'contents' in entry ? entry.contents.length : 0);
		this.entries[name] = entry;
	}

	#add(name: string, ancestors: string[], skip: RegExp | undefined): AddedFile[] {
		if (isReserved(name)) {
			throw new InputError(`Cannot bring ${name}: the guest has its own.`);
		}

		const isInside = ancestors.length > 0;
		if (isInside && (!fs.existsSync(name) || isReserved(fs.realpathSync(name)))) {
			this.put(name, {link: fs.readlinkSync(name)});
			return [];
		}

		const [stats, real] = [fs.statSync(name), fs.realpathSync(name)];
		if (stats.isFile()) {
			return this.#addFile(name, real, stats);
		}

		if (!stats.isDirectory()) {
			// A socket or a pipe means nothing in another machine.
			if (isInside) {
				return [];
			}

			throw new InputError(`Cannot bring ${name}: it is neither a file nor a folder.`);
		}

		// A symlink to a folder becomes a folder, unless it points to one of its ancestors.
		const cycle = ancestors.find(folder => fs.realpathSync(folder) === real);
		this.put(name, cycle === undefined ? {folderMode: stats.mode & 0o7777} : {link: cycle});
		const children = cycle === undefined ? fs.readdirSync(name).filter(child => !skip?.test(child)) : [];
		return children.flatMap(child => this.#add(path.join(name, child), [...ancestors, name], skip));
	}

	// The contents go to the real path, because that is where a program looks for what lies beside it.
	#addFile(name: string, file: string, {size, mode}: fs.Stats): AddedFile[] {
		if (name !== file) {
			this.put(name, {link: file});
		}

		if (file in this.entries) {
			return [];
		}

		this.#addToTotals(name, size);
		const contents = fs.readFileSync(file);
		this.entries[file] = {contents, mode: mode & 0o777};
		return [{file, contents, executable: (mode & 0o111) !== 0}];
	}

	#addToTotals(name: string, size: number): void {
		this.bytes += size;
		if (this.bytes > maxBytes || ++this.#count > maxFiles) {
			throw new InputError(`Cannot bring ${name}: a guest takes ${limitText} in all.`);
		}
	}
}
