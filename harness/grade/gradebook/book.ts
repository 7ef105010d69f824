import fs from 'node:fs/promises';
import path from 'node:path';
import {messageOf} from '../../errors.js';
import type {Listener} from '../../events.js';
import {Ledger} from '../../host/ledger.js';
import {notJudged, readJudgement, type Judgement} from '../judgement.js';
import {rubricOf, type Rubric} from '../rubric.js';
import type {Entry} from './entries.js';
import {gradesCsv} from './grades-csv.js';
import {gradescopeResults} from './gradescope.js';
import {objectionTo, rowOf, type Row} from './row.js';
import {completeSourceLayout, referenceFolders, writeSources, type References} from './sources.js';
import type {State} from './state.js';
import {StudentFolder} from './student-folder.js';
import {studentPage} from './student-page.js';
import {tablePage} from './table-page.js';
import {Throttle} from './throttle.js';

const byName = new Intl.Collator('en', {numeric: true}).compare;

/** The folder OUT/grades. It has a row for each student of its record from the start, so every output has them all. */
export class Gradebook {
	readonly rubric: Rubric;
	readonly #entries: Map<string, Entry>;
	readonly #rows = new Map<string, Row>();
	/** The students whose files are written already, or must not be because their grade.json cannot be read. */
	readonly #settled = new Set<string>();
	readonly #tables = new Throttle(async () => this.#writeTables());

	constructor(
		readonly folder: string,
		readonly state: State,
		private readonly listener: Listener,
	) {
		this.rubric = rubricOf(state.settings.rubric, state.settings.tests);
		this.#entries = new Map(state.students.map(entry => [entry.slug, entry]));
		for (const entry of state.students.filter(({isRemoved}) => !isRemoved)) {
			const judgement = this.#storedJudgement(entry);
			if (!entry.isElsewhere || objectionTo(judgement, entry, state.settings.numbers) === undefined) {
				this.#setRow(entry, judgement);
			}
		}
	}

	/** The rows by name. A student who was removed, or whom another shard judges, has none. */
	get rows(): Row[] {
		return [...this.#rows.values()].sort(
			(a, b) => byName(a.judgement.name, b.judgement.name) || byName(a.slug, b.slug),
		);
	}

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

	/** Scores a student's new judgement, and writes their files. It has its row even if those cannot be written. */
	async add(slug: string, judgement: Judgement): Promise<Row> {
		const entry = this.#entries.get(slug);
		if (entry === undefined) {
			throw new Error(`${slug} is not in the gradebook.`);
		}

		const row = this.#setRow(entry, judgement);
		this.#tables.request();
		await this.#writeStudentFiles(row);
		return row;
	}

	async writeTables(): Promise<void> {
		await this.#tables.flush();
	}

	/** The rubric and the marks may have changed for those whom this run did not judge, too. */
	async close(): Promise<void> {
		for (const row of this.#rows.values()) {
			await this.#writeStudentFiles(row);
		}

		await this.#tables.flush();
		completeSourceLayout(this.folder);
	}

	#storedJudgement(entry: Entry): Judgement | undefined {
		try {
			return readJudgement(this.folderOf(entry.slug));
		} catch (error) {
			this.#settled.add(entry.slug);
			return notJudged(entry, messageOf(error));
		}
	}

	#setRow(entry: Entry, judgement: Judgement | undefined): Row {
		const {marks, settings} = this.state;
		const row = rowOf(entry, judgement, marks.get(entry.slug), {rubric: this.rubric, numbers: settings.numbers});
		this.#rows.set(entry.slug, row);
		return row;
	}

	async #writeStudentFiles(row: Row): Promise<void> {
		if (this.#settled.has(row.slug)) {
			return;
		}

		this.#settled.add(row.slug);
		const folder = this.studentFolder(row.slug);
		try {
			await folder.writeScore(gradescopeResults(row, this.rubric), studentPage(row, folder.path));
		} catch (error) {
			this.listener({type: 'note', text: `The files in ${folder.path} are not up to date: ${messageOf(error)}`});
		}
	}

	async #writeTables(): Promise<void> {
		const {rows, rubric, folder} = this;
		// A teacher may have typed marks into the table, and the ledger keeps such a file.
		const ledger = new Ledger(folder, text => this.listener({type: 'note', text}));
		await ledger.write('grades.csv', async file => fs.writeFile(file, gradesCsv(rows, rubric)));
		await ledger.write('index.html', async file =>
			fs.writeFile(file, tablePage(rows, rubric, this.state.settings, folder)),
		);
	}
}
