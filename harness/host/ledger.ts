/** Each output folder lists the files that aufair wrote there. Nothing else in it is replaced or deleted. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../errors.js';
import {createAtomic, freeNameBeside, sha256OfFile, writeAtomic} from './files.js';
import {displayPath} from './paths.js';

export const ledgerFile = '.aufair';

/** Stands for a digest while a file is still being written. */
const anyContents = 'any';

const schema = z.object({
	format: z.literal('aufair-files'),
	version: z.literal(1),
	/** The SHA-256 of each file. While one is being replaced, both versions are listed, in case aufair is killed. */
	files: z.record(
		z.string().refine(name => !name.split('/').includes('..')),
		z.array(z.string()),
	),
});

/** Only one process may change a folder at a time, so the caller holds a lock. */
export class Ledger {
	readonly #files: Map<string, string[]>;

	constructor(
		readonly folder: string,
		private readonly note: (text: string) => void,
	) {
		this.#files = readLedger(folder);
	}

	/** Whether something has this name that aufair did not write, or that has been edited since. */
	async isForeign(name: string): Promise<boolean> {
		const file = path.join(this.folder, name);
		const stats = fs.lstatSync(file, {throwIfNoEntry: false});
		const digests = this.#files.get(name);
		if (stats === undefined || !stats.isFile() || digests === undefined) {
			return stats !== undefined;
		}

		return !digests.includes(anyContents) && !digests.includes(await sha256OfFile(file));
	}

	/** Calls `make` to write a temporary file, which then gets this name. */
	async write(name: string, make: (temporary: string) => Promise<unknown>): Promise<void> {
		let digest = '';
		await createAtomic(path.join(this.folder, name), async temporary => {
			await make(temporary);
			digest = await sha256OfFile(temporary);
			await this.#makeWayFor(name);
			await this.#record(name, [...(this.#files.get(name) ?? []), digest]);
		});
		await this.#record(name, [digest]);
	}

	/** Lets `work` write a file bit by bit, such as a log that someone may be following. */
	async writeGradually<T>(name: string, work: (file: string) => Promise<T>): Promise<T> {
		const file = path.join(this.folder, name);
		await this.#makeWayFor(name);
		await this.#record(name, [anyContents]);
		fs.writeFileSync(file, '');
		return work(file).finally(async () => this.#record(name, [await sha256OfFile(file)]));
	}

	/** Deletes aufair's files, except the given ones, and the folders below that this leaves empty. */
	async removeAll(except: string[] = []): Promise<void> {
		for (const name of [...this.#files.keys()].filter(each => !except.includes(each))) {
			if (!(await this.isForeign(name))) {
				fs.rmSync(path.join(this.folder, name), {force: true});
				this.#removeIfEmpty(path.dirname(name));
			}

			this.#files.delete(name);
		}

		await this.save();
	}

	async save(): Promise<void> {
		const contents = {format: 'aufair-files', version: 1, files: Object.fromEntries(this.#files)};
		await writeAtomic(path.join(this.folder, ledgerFile), `${JSON.stringify(contents)}\n`);
	}

	async #record(name: string, digests: string[]): Promise<void> {
		this.#files.set(name, digests);
		await this.save();
	}

	async #makeWayFor(name: string): Promise<void> {
		if (await this.isForeign(name)) {
			const file = path.join(this.folder, name);
			const kept = freeNameBeside(file, 'kept');
			fs.renameSync(file, kept);
			this.note(`${displayPath(file)} may hold your work, so it is kept as ${path.basename(kept)}.`);
		}
	}

	#removeIfEmpty(name: string): void {
		const folder = path.join(this.folder, name);
		if (name !== '.' && fs.existsSync(folder) && fs.readdirSync(folder).length === 0) {
			fs.rmdirSync(folder);
		}
	}
}

const readLedger = (folder: string): Map<string, string[]> => {
	const file = path.join(folder, ledgerFile);
	const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
	if (!text) {
		const names = text === undefined ? unlistedBuildFiles(folder) : unlistedReportFiles(folder);
		return new Map(names.map(name => [name, [anyContents]]));
	}

	try {
		return new Map(Object.entries(schema.parse(JSON.parse(text)).files));
	} catch {
		throw new InputError(`${file} is no list of files that this aufair can read. Choose another --out.`);
	}
};

// A stored folder may have no list. Its build record, or an empty .aufair, then vouches for these names.
const unlistedBuildFiles = (folder: string): string[] => {
	const record = path.join(folder, 'build.json');
	const hasRecord = fs.existsSync(record) && fs.readFileSync(record, 'utf8').includes('"aufair-build"');
	const names = hasRecord ? ['bzImage', 'Image', 'vmlinux', 'config', 'build.log'] : [];
	return names.filter(name => fs.existsSync(path.join(folder, name)));
};

const unlistedReportFiles = (folder: string): string[] =>
	fs
		.readdirSync(folder, {recursive: true, encoding: 'utf8'})
		.filter(
			name =>
				['report.html', 'results.json', 'junit.xml', 'console.log', 'index.html'].includes(name) ||
				/^(run|traces\/[\w-]+)\.(jsonl|perfetto\.json)$/.test(name),
		);
