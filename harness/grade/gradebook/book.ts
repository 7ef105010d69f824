import fs from 'node:fs/promises';
import path from 'node:path';
import {messageOf} from '../../errors.js';
import type {Listener} from '../../events.js';
import {writeAtomic} from '../../host/files.js';
import {Ledger} from '../../host/ledger.js';
import type {Judgement} from '../judgement.js';
import type {Rubric} from '../rubric.js';
import {gradesCsv} from './grades-csv.js';
import {gradescopeResults} from './gradescope.js';
import type {Mark} from './marks/mark.js';
import {rowOf, type Row} from './row.js';
import {completeSourceLayout} from './sources.js';
import {studentPage} from './student-page.js';
import {tablePage} from './table-page.js';
import {Throttle} from './throttle.js';

const byName = new Intl.Collator('en', {numeric: true}).compare;

/** The folder OUT/grades. Its tables are rewritten as submissions come in, so an interrupted run keeps its results. */
export class Gradebook {
	readonly rows: Row[] = [];
	readonly #tables = new Throttle(async () => this.#writeTables());

	constructor(
		readonly folder: string,
		private readonly rubric: Rubric,
		private readonly marks: Map<string, Mark[]>,
		private readonly listener: Listener,
	) {}

	folderOf(slug: string): string {
		return path.join(this.folder, slug);
	}

	/** Scores a judgement, and writes the student's files. It has its row even if those cannot be written. */
	async add(slug: string, judgement: Judgement): Promise<Row> {
		const row = rowOf(slug, judgement, this.rubric, this.marks.get(slug) ?? []);
		this.rows.push(row);
		this.#tables.request();
		await this.#writeStudentFiles(row).catch((error: unknown) => {
			const text = `The files in ${this.folderOf(slug)} are not up to date: ${messageOf(error)}`;
			this.listener({type: 'note', text});
		});
		return row;
	}

	async close(): Promise<void> {
		await this.#tables.flush();
		completeSourceLayout(this.folder);
	}

	async #writeStudentFiles(row: Row): Promise<void> {
		const folder = this.folderOf(row.slug);
		const pageFile = path.join(folder, 'index.html');
		const resultsFile = path.join(folder, 'gradescope.json');
		// Both go first, so that no earlier score stays if there is no new one, or if the disk is full.
		await fs.rm(resultsFile, {force: true});
		await fs.rm(pageFile, {force: true});
		const results = gradescopeResults(row, this.rubric);
		if (results !== undefined) {
			await writeAtomic(resultsFile, results);
		}

		await writeAtomic(pageFile, studentPage(row, folder));
	}

	async #writeTables(): Promise<void> {
		const rows = this.rows.toSorted((a, b) => byName(a.judgement.name, b.judgement.name) || byName(a.slug, b.slug));
		// A teacher may have typed marks into the table, and the ledger keeps such a file.
		const ledger = new Ledger(this.folder, text => this.listener({type: 'note', text}));
		await ledger.write('grades.csv', async file => fs.writeFile(file, gradesCsv(rows, this.rubric)));
		await ledger.write('index.html', async file => fs.writeFile(file, tablePage(rows, this.rubric, this.folder)));
	}
}
