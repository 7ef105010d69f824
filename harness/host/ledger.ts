/** Each output folder lists the files that aufair wrote there. Nothing else in it is replaced or deleted. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../errors.js';
import {createAtomic, digest, freeNameBeside, sha256OfFile, writeAtomic} from './files.js';
import {displayPath} from './paths.js';

export const ledgerFile = '.aufair';

/** Stands for a digest while a file is still being written. */
const anyContents = 'any';

const schema = z.object({
	format: z.literal('aufair-files'),
	version: z.literal(1),
	/** The digest of each file or folder. One that is being replaced has both, in case aufair is killed. */
	files: z.record(
		z.string().refine(name => !name.split('/').includes('..')),
		z.array(z.string()),
	),
});

/** Only one process may change a folder at a time, so the caller holds a lock. */
export class Ledger {
	readonly #files: Map<string, string[]>;

	/** If the folder has no list, the files with the names in `unlisted` count as aufair's. */
	constructor(
		readonly folder: string,
		private readonly note: (text: string) => void,
		unlisted?: string[],
	) {
		this.#files = readLedger(folder, unlisted);
	}

	/** Whether something has this name that aufair did not write, or that has been edited since. */
	async isForeign(name: string): Promise<boolean> {
		const file = path.join(this.folder, name);
		const stats = fs.lstatSync(file, {throwIfNoEntry: false});
		const digests = this.#files.get(name);
		if (stats === undefined || (stats.isDirectory() && fs.readdirSync(file).length === 0)) {
			return false;
		}

		return digests === undefined || !(digests.includes(anyContents) || digests.includes(await digestOf(file)));
	}

	/** The names of aufair's files that have been edited since it wrote them. */
	async edited(): Promise<string[]> {
		const names = [...this.#files.keys()];
		const verdicts = await Promise.all(names.map(async name => this.isForeign(name)));
		return names.filter((_, index) => verdicts[index]);
	}

	/** Gives another name to whatever is foreign among these. */
	async makeWayFor(names: string[]): Promise<void> {
		for (const name of names) {
			if (await this.isForeign(name)) {
				const file = path.join(this.folder, name);
				const kept = freeNameBeside(file, 'kept');
				fs.renameSync(file, kept);
				this.note(`${displayPath(file)} may hold your work, so it is kept as ${path.basename(kept)}.`);
			}
		}
	}

	/** Calls `make` to write a temporary file, which then gets this name. */
	async write(name: string, make: (temporary: string) => Promise<unknown>): Promise<void> {
		let written = '';
		await createAtomic(path.join(this.folder, name), async temporary => {
			await make(temporary);
			written = await sha256OfFile(temporary);
			await this.makeWayFor([name]);
			await this.#record(name, [...(this.#files.get(name) ?? []), written]);
		});
		await this.#record(name, [written]);
	}

	/** Lets `work` write, replace or delete the files and folders of these names as it likes. */
	async rewrite<T>(names: string[], work: () => Promise<T>): Promise<T> {
		await this.makeWayFor(names);
		names.forEach(name => this.#files.set(name, [anyContents]));
		await this.save();
		return work().finally(async () => this.adopt(names));
	}

	/** Lists what has these names now as aufair's. */
	async adopt(names: string[]): Promise<void> {
		for (const name of names) {
			const file = path.join(this.folder, name);
			if (fs.existsSync(file)) {
				this.#files.set(name, [await digestOf(file)]);
			} else {
				this.#files.delete(name);
			}
		}

		await this.save();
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

	#removeIfEmpty(name: string): void {
		const folder = path.join(this.folder, name);
		if (name !== '.' && fs.existsSync(folder) && fs.readdirSync(folder).length === 0) {
			fs.rmdirSync(folder);
		}
	}
}

/** A folder's digest covers the names and contents of all that is in it. */
const digestOf = async (file: string): Promise<string> => {
	const stats = fs.lstatSync(file);
	if (!stats.isDirectory()) {
		return stats.isFile() ? sha256OfFile(file) : 'no plain file';
	}

	const parts = [];
	for (const name of fs.readdirSync(file).sort()) {
		parts.push(name, await digestOf(path.join(file, name)));
	}

	return digest(...parts);
};

const readLedger = (folder: string, unlisted: string[] | undefined): Map<string, string[]> => {
	const file = path.join(folder, ledgerFile);
	const text = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
	if (!text) {
		const names = unlisted ?? (text === undefined ? unlistedBuildFiles(folder) : unlistedReportFiles(folder));
		return new Map(names.filter(name => fs.existsSync(path.join(folder, name))).map(name => [name, [anyContents]]));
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
	return hasRecord ? ['bzImage', 'Image', 'vmlinux', 'config', 'build.log'] : [];
};

const unlistedReportFiles = (folder: string): string[] =>
	fs
		.readdirSync(folder, {recursive: true, encoding: 'utf8'})
		.filter(
			name =>
				['report.html', 'results.json', 'junit.xml', 'console.log', 'index.html'].includes(name) ||
				/^(run|traces\/[\w-]+)\.(jsonl|perfetto\.json)$/.test(name),
		);
