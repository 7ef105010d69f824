import fs from 'node:fs';
import path from 'node:path';
import {digest} from '../../host/files.js';
import {SubmissionError} from '../errors.js';
import {maxDepth} from './folders.js';

/** How much may still be unpacked. The archives of one submission share it. */
export type Allowance = {entries: number; bytes: number};

export class TooLargeError extends SubmissionError {}

export type OpenFile = {write: (chunk: Uint8Array) => void; close: () => void};

const nowhere: OpenFile = {write() {}, close() {}};

/**
 * Writes the entries of an archive below one folder. It makes only plain files and folders, with the default modes and
 * with short paths. So nothing lands outside that folder, and all of it can be read and removed.
 */
export class ArchiveWriter {
	/** For each file that could not be unpacked, the reason. An empty file stands in its place. */
	readonly damaged = new Map<string, string>();
	readonly #folders = new Set<string>();

	constructor(
		readonly folder: string,
		private readonly allowance: Allowance,
	) {
		fs.mkdirSync(folder, {recursive: true});
	}

	addFolder(name: string): void {
		this.#place(`${name}/-`);
	}

	addFile(name: string): OpenFile {
		const file = this.#place(name);
		const descriptor = file === undefined ? undefined : this.#unlessTaken(file, () => fs.openSync(file, 'w'));
		if (descriptor === undefined) {
			return nowhere;
		}

		return {
			write: chunk => {
				this.#spend(0, chunk.length);
				fs.writeFileSync(descriptor, chunk);
			},
			close: () => fs.closeSync(descriptor),
		};
	}

	/** Adds a copy of an earlier file, which is what a hard link amounts to. */
	addCopy(name: string, original: string): void {
		const [from, to] = [this.#place(original), this.#place(name)];
		const stats = from === undefined ? undefined : fs.statSync(from, {throwIfNoEntry: false});
		if (from !== undefined && to !== undefined && stats?.isFile()) {
			this.#spend(0, stats.size);
			this.#unlessTaken(to, () => fs.copyFileSync(from, to));
		}
	}

	addDamaged(name: string, reason: string): void {
		this.addFile(name).close();
		this.damaged.set(path.join(this.folder, ...partsOf(name)), reason);
	}

	/** Makes the folders above an entry, and returns its path unless it is to be left out. */
	#place(name: string): string | undefined {
		const parts = partsOf(name);
		if (parts.length === 0 || parts.some(part => /^(\.git$|__MACOSX$|\._)/.test(part))) {
			return undefined;
		}

		this.#spend(1, 0);
		const fits = parts.length <= maxDepth && Buffer.byteLength(parts.join('/')) <= 2048;
		// The top folders of a path that is too long are made all the same, because they may name a student.
		const parent = path.join(this.folder, ...parts.slice(0, fits ? -1 : 4));
		if (!this.#folders.has(parent)) {
			this.#unlessTaken(parent, () => fs.mkdirSync(parent, {recursive: true}));
			this.#folders.add(parent);
		}

		return fits ? path.join(this.folder, ...parts) : undefined;
	}

	#unlessTaken<Result>(file: string, create: () => Result): Result | undefined {
		try {
			return create();
		} catch (error) {
			if (!['EEXIST', 'EISDIR', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) {
				throw error;
			}

			this.damaged.set(file, 'the archive has a file and a folder of this name');
			return undefined;
		}
	}

	#spend(entries: number, bytes: number): void {
		this.allowance.entries -= entries;
		this.allowance.bytes -= bytes;
		if (this.allowance.entries < 0 || this.allowance.bytes < 0) {
			throw new TooLargeError('It holds more than a kernel tree does.');
		}
	}
}

const partsOf = (name: string): string[] =>
	name
		.replaceAll('\0', '')
		.split(/[/\\]/)
		.filter(part => !['', '.', '..'].includes(part))
		.map(part => shortened(part));

const shortened = (name: string): string =>
	Buffer.byteLength(name) <= 255
		? name
		: `${Buffer.from(name).toString('utf8', 0, 200)}-${digest(name)}${path.extname(name).slice(0, 8)}`;
