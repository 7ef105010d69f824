import fs from 'node:fs/promises';
import path from 'node:path';
import {messageOf} from '../../errors.js';
import type {Listener} from '../../events.js';
import {Ledger} from '../../host/ledger.js';
import type {Judgement} from '../judgement.js';
import type {Rubric} from '../rubric.js';
import {gradesCsv} from './grades-csv.js';
import {gradescopeResults} from './gradescope.js';
import type {Mark} from './marks/mark.js';
import {rowOf, type Row} from './row.js';
import {completeSourceLayout, referenceFolders, writeSources, type References} from './sources.js';
import {StudentFolder} from './student-folder.js';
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

	studentFolder(slug: string): StudentFolder {
		return new StudentFolder(this.folderOf(slug), text => this.listener({type: 'note', text}));
	}

	async writeReferenceSources(references: References): Promise<void> {
		for (const name of ['starter', 'answer'] as const) {
			const folder = this.studentFolder(referenceFolders[name]);
			await folder.replace(async () => writeSources(folder.path, references[name]));
		}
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
		const folder = this.studentFolder(row.slug);
		await folder.writeScore(gradescopeResults(row, this.rubric), () => studentPage(row, folder.path));
	}

	async #writeTables(): Promise<void> {
		const rows = this.rows.toSorted((a, b) => byName(a.judgement.name, b.judgement.name) || byName(a.slug, b.slug));
		// A teacher may have typed marks into the table, and the ledger keeps such a file.
		const ledger = new Ledger(this.folder, text => this.listener({type: 'note', text}));
		await ledger.write('grades.csv', async file => fs.writeFile(file, gradesCsv(rows, this.rubric)));
		await ledger.write('index.html', async file => fs.writeFile(file, tablePage(rows, this.rubric, this.folder)));
	}
}
