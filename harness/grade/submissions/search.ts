import {isUtf8} from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import {limits} from '../../../kernel-patch/source/limits.js';
import {startsAsImage} from '../../../qemu/image/inspect.js';
import {SubmissionError} from '../errors.js';
import {ArchiveWriter, TooLargeError, type Allowance} from './archive-writer.js';
import {decodeText} from './decode.js';
import {fileDiffsIn, withoutColours} from './diff-format.js';
import {extractStream, singleFile, startsAsStream} from './extract-stream.js';
import {extractZip, startsAsZip} from './extract-zip.js';
import {isTree, maxDepth, readFolder, readStart, typeOf} from './folders.js';
import {isMail, readMails} from './mail.js';
import {isBackup, isDocument, recognizeText, type Finding} from './recognize.js';
import type {Submission} from './submission.js';

export type SearchOptions = {
	scratch: string;
	signal: AbortSignal;
	/** Whether to take an archive with thousands of files for a kernel tree, unread. Such a tree cannot be built. */
	glance?: boolean;
	/** If this is given, it receives the small text files that are no mails, by name. The tests are among them. */
	texts?: Map<string, string>;
};

type Searched = Pick<Submission, 'name' | 'parts' | 'damaged'>;

/** Where the search is: the path in the submission and on disk, and how many archives and mails enclose it. */
type Place = {name: string; file: Buffer; depth: number; nesting: number};

const maxNesting = 5;
const maxFindings = 20_000;
const maxText = 256 * 2 ** 20;
const maxTestFile = 2 ** 20;
const entriesAtAGlance = 2000;

/** Lists all that a submission holds, also inside archives and mails. It follows no link below the submission's top. */
export const search = async (submission: Searched, options: SearchOptions): Promise<Finding[]> => {
	const searcher = new Searcher(submission, options);
	for (const {name, file} of submission.parts) {
		await searcher.visit({name: name.normalize(), file, depth: 0, nesting: 0});
	}

	return searcher.findings;
};

export const isArchive = (start: Buffer): boolean => startsAsZip(start) || startsAsStream(start);

class Searcher {
	readonly findings: Finding[] = [];
	readonly #allowance: Allowance;
	readonly #damaged: Array<ReadonlyMap<string, string>>;
	#textBytes = 0;

	constructor(
		private readonly submission: Searched,
		private readonly options: SearchOptions,
	) {
		this.#allowance = {entries: options.glance ? entriesAtAGlance : limits.entries, bytes: limits.unpacked};
		this.#damaged = [submission.damaged];
	}

	async visit(place: Place): Promise<void> {
		this.options.signal.throwIfAborted();
		if (this.findings.length > maxFindings || this.#textBytes > maxText) {
			throw new SubmissionError('It holds far more than a solution does, and it is no kernel tree.');
		}

		const type = this.#read(place, () => typeOf(fs.statSync(place.file)));
		if (type === 'folder') {
			await this.#visitFolder(place);
		} else if (type === 'file') {
			await this.#visitFile(place);
		} else if (type === 'other') {
			this.#addUnreadable(place, 'it is neither a file nor a folder');
		}
	}

	async #visitFolder(place: Place): Promise<void> {
		if (this.#read(place, () => isTree(place.file))) {
			const [damaged, reason] = this.#damageBelow(place.file) ?? [];
			if (reason === undefined) {
				this.findings.push({kind: 'tree', name: this.#nameOf(place), folder: this.#plainPath(place.file)});
			} else {
				this.#addUnreadable(place, `${path.relative(place.file.toString(), `${damaged}`)}: ${reason}`);
			}

			return;
		}

		const entries = place.depth < maxDepth ? this.#read(place, () => readFolder(place.file)) : [];
		for (const {name, file} of entries?.filter(({type}) => type !== 'other') ?? []) {
			await this.visit({...place, name: path.join(place.name, name.normalize()), file, depth: place.depth + 1});
		}
	}

	async #visitFile(place: Place): Promise<void> {
		const name = this.#nameOf(place);
		if (isDocument(name)) {
			this.findings.push({kind: 'other', name});
			return;
		}

		const damage = this.#damaged.map(each => each.get(place.file.toString())).find(Boolean);
		if (damage !== undefined) {
			this.#addUnreadable(place, damage);
			return;
		}

		const start = this.#read(place, () => readStart(place.file));
		if (start === undefined) {
			return;
		}

		if (startsAsImage(start)) {
			this.findings.push({kind: 'image', name, file: this.#plainPath(place.file), isAside: isBackup(name)});
		} else if (isArchive(start)) {
			await this.#visitArchive(place, startsAsZip(start) ? extractZip : extractStream);
		} else if (/^(377abcaf|52617221)/.test(start.toString('hex', 0, 4))) {
			this.#addUnreadable(place, 'aufair unpacks zip and tar, but not 7z or RAR');
		} else if (fs.statSync(place.file).size <= limits.file) {
			await this.#visitText(place, decodeText(fs.readFileSync(place.file)));
		} else if (fileDiffsIn(decodeText(start)).length > 0) {
			this.#addUnreadable(place, `the patch is over ${limits.file / 2 ** 20} MiB, as that of a built tree is`);
		} else {
			this.findings.push({kind: 'other', name});
		}
	}

	async #visitArchive(place: Place, extract: typeof extractStream): Promise<void> {
		if (place.nesting === maxNesting) {
			this.#addUnreadable(place, `it is inside ${maxNesting} other archives`);
			return;
		}

		const {folder, damaged} = await this.#extract(place, extract);
		if (damaged === undefined) {
			return;
		}

		this.#damaged.push(damaged);
		const single = path.join(folder, singleFile);
		const inner = fs.existsSync(single)
			? {name: this.#nameOf(place).replace(/\.(gz|bz2|xz|zst)$/i, ''), file: Buffer.from(single)}
			: {file: Buffer.from(folder)};
		await this.visit({...place, ...inner, depth: 0, nesting: place.nesting + 1});
	}

	/** Unpacks an archive. If there is nothing to search, the finding is added here and `damaged` is left out. */
	async #extract(
		place: Place,
		extract: typeof extractStream,
	): Promise<{folder: string; damaged?: Map<string, string>}> {
		const folder = this.#newFolder();
		const writer = new ArchiveWriter(folder, this.#allowance);
		try {
			const damage = await extract(this.#plainPath(place.file), writer, this.options.signal);
			if (damage === undefined) {
				return {folder, damaged: writer.damaged};
			}

			this.#addUnreadable(place, damage);
		} catch (error) {
			if (!(this.options.glance && error instanceof TooLargeError)) {
				throw error;
			}

			this.#allowance.entries = entriesAtAGlance;
			this.findings.push({kind: 'tree', name: this.#nameOf(place), folder, isGuess: true});
		}

		return {folder};
	}

	async #visitText(place: Place, text: string): Promise<void> {
		const name = this.#nameOf(place);
		if (!isMail(text) || place.nesting === maxNesting) {
			const finding = recognizeText(name, text);
			const isKept = this.options.texts !== undefined && text.length <= maxTestFile && !text.includes('\0');
			if (isKept) {
				this.options.texts?.set(name, text);
			}

			this.#textBytes += finding.kind === 'other' && !isKept ? 0 : text.length;
			// A submission that is a single file cannot be a report or a backup beside something else.
			this.findings.push(place.name === '' ? {...finding, isAside: false} : finding);
			return;
		}

		this.#textBytes += text.length;
		const mails = await readMails(text);
		const texts = mails.map(({body}) => withoutColours(body)).filter(body => fileDiffsIn(body).length > 0);
		this.findings.push(
			texts.length > 0 ? {kind: 'patch', name, texts, isAside: isBackup(name)} : {kind: 'other', name},
		);
		const attachments = mails.flatMap(mail => mail.attachments);
		for (const [index, attachment] of attachments.entries()) {
			const file = path.join(this.#newFolder(), 'attachment');
			fs.writeFileSync(file, attachment.bytes);
			const isRepeated = attachments.findIndex(each => each.name === attachment.name) < index;
			const inner = [name, ...(isRepeated ? [index + 1] : []), path.basename(attachment.name)].join('/');
			await this.visit({name: inner.normalize(), file: Buffer.from(file), depth: 0, nesting: place.nesting + 1});
		}
	}

	#nameOf({name}: Place): string {
		return name || this.submission.name;
	}

	#damageBelow(folder: Buffer): [string, string] | undefined {
		return this.#damaged.flatMap(each => [...each]).find(([file]) => file.startsWith(`${folder.toString()}/`));
	}

	#read<Result>(place: Place, read: () => Result): Result | undefined {
		try {
			return read();
		} catch (error) {
			// The rest of the message is a path on this host.
			this.#addUnreadable(place, (error as Error).message.replace(/^\w+: ([^,]*),.*/s, '$1'));
			return undefined;
		}
	}

	#addUnreadable(place: Place, reason: string): void {
		this.findings.push({kind: 'unreadable', name: this.#nameOf(place), reason, isAside: isBackup(place.name)});
	}

	#newFolder(): string {
		fs.mkdirSync(this.options.scratch, {recursive: true});
		return fs.mkdtempSync(path.join(path.resolve(this.options.scratch), 'part-'));
	}

	/** Returns a path as a string. One that is not UTF-8 is reached through a link. */
	#plainPath(file: Buffer): string {
		if (isUtf8(file)) {
			return file.toString();
		}

		const link = path.join(this.#newFolder(), 'link');
		fs.symlinkSync(file, link);
		return link;
	}
}
