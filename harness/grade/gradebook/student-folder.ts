/** A submission's folder among the grades. A teacher may add files there, such as feedback, or annotate aufair's. */
import fs from 'node:fs';
import path from 'node:path';
import {architectures} from '../../../qemu/architectures/index.js';
import {imageName} from '../../../qemu/image/find.js';
import {readIfPresent, writeAtomic} from '../../host/files.js';
import {Ledger, ledgerFile} from '../../host/ledger.js';
import {isSameFile} from '../../host/named-output.js';
import {readJudgement, writeJudgement} from '../judgement.js';
import {sourceFolder} from './sources.js';
import {testsReportFile} from './student-page.js';

/** What judging leaves there, besides grade.json and the results of the guest, which have their own list. */
const evidence = [
	testsReportFile,
	'build.log',
	'changes.diff',
	sourceFolder,
	...new Set(architectures.map(each => imageName(each))),
];

const scoreFiles = {page: 'index.html', gradescope: 'gradescope.json'};

const allNames = [...Object.values(scoreFiles), ...evidence];

export class StudentFolder {
	constructor(
		readonly path: string,
		private readonly note: (text: string) => void,
	) {}

	/** Lets `judge` add to the evidence of the stored judgement. */
	async extend<T>(judge: () => Promise<T>): Promise<T> {
		return this.#ledger().rewrite(evidence, judge);
	}

	/** Removes the stored judgement's files, and lets `judge` write new ones. */
	async replace<T>(judge: () => Promise<T>): Promise<T> {
		// After an interruption, the stored judgement still counts until the next run makes it again, with its files.
		const stored = readJudgement(this.path);
		if (stored !== undefined) {
			await writeJudgement(this.path, {...stored, identity: ''});
		}

		return this.#ledger().rewrite(allNames, async () => {
			this.#remove(allNames);
			const results = path.join(this.path, 'results');
			if (fs.existsSync(results)) {
				await new Ledger(results, this.note).removeAll();
			}

			return judge();
		});
	}

	/** Takes over the judgement in another folder. Of the teacher's files, those that this one has already stay. */
	async copyFrom(other: string): Promise<void> {
		if (isSameFile(other, this.path)) {
			return;
		}

		await this.replace(async () => {
			if (fs.statSync(other, {throwIfNoEntry: false})?.isDirectory()) {
				this.#remove(['grade.json', path.join('results', ledgerFile)]);
				fs.cpSync(other, this.path, {recursive: true, force: false});
			}
		});
	}

	/** Without `gradescope`, the folder has no such file. */
	async writeScore(gradescope: string | undefined, page: string): Promise<void> {
		const files = Object.entries({[scoreFiles.gradescope]: gradescope, [scoreFiles.page]: page});
		const present = await Promise.all(files.map(async ([name]) => readIfPresent(path.join(this.path, name))));
		if (files.every(([, text], index) => text === present[index])) {
			return;
		}

		const ledger = this.#ledger();
		await ledger.rewrite(Object.values(scoreFiles), async () => {
			// Both go first, so that no earlier score stays if there is no new one, or if the disk is full.
			this.#remove(Object.values(scoreFiles));
			for (const [name, text] of files) {
				await (text === undefined ? undefined : writeAtomic(path.join(this.path, name), text));
			}
		});
	}

	#ledger(): Ledger {
		return new Ledger(this.path, this.note, allNames);
	}

	#remove(names: string[]): void {
		names.forEach(name => fs.rmSync(path.join(this.path, name), {recursive: true, force: true}));
	}
}
