import fs from 'node:fs';
import path from 'node:path';
import pLimit from 'p-limit';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {writeAtomic} from '../host/files.js';
import {claimFolder} from '../host/output-folder.js';
import {withLock} from '../host/lock.js';
import {gradescopeResults, gradesCsv} from './exports.js';
import {readJudgement} from './judgement.js';
import {indexPage, submissionPage} from './pages.js';
import {scoreOf, type Row, type Rubric} from './rubric.js';

/** The folder OUT/grades. Its tables are rewritten after each submission, so an interrupted run keeps its results. */
export class Gradebook {
	readonly rows: Row[] = [];
	readonly #oneAtATime = pLimit(1);

	constructor(
		private readonly folder: string,
		private readonly rubric: Rubric,
	) {}

	folderOf(slug: string): string {
		return path.join(this.folder, slug);
	}

	/** Scores the judgement in a submission's folder. */
	async add(slug: string): Promise<Row> {
		const folder = this.folderOf(slug);
		const judgement = readJudgement(folder);
		if (judgement === undefined) {
			throw new InputError(`${folder} has no grade.json that this aufair can read.`);
		}

		const row = {slug, judgement, score: judgement.refused ? undefined : scoreOf(judgement, this.rubric)};
		this.rows.push(row);
		await writeAtomic(path.join(folder, 'index.html'), submissionPage(row, folder));
		if (row.score !== undefined) {
			await writeAtomic(path.join(folder, 'gradescope.json'), gradescopeResults(judgement, row.score));
		}

		await this.writeTables();
		return row;
	}

	async writeTables(): Promise<void> {
		await this.#oneAtATime(async () => {
			const rows = this.rows.toSorted((a, b) =>
				a.judgement.name.localeCompare(b.judgement.name, 'en', {numeric: true}),
			);
			await writeAtomic(path.join(this.folder, 'grades.csv'), gradesCsv(rows, this.rubric));
			await writeAtomic(path.join(this.folder, 'index.html'), indexPage(rows, this.rubric, this.folder));
		});
	}
}

export const withGradebook = async (
	out: string,
	rubric: Rubric,
	listener: Listener,
	fill: (book: Gradebook) => Promise<void>,
): Promise<Row[]> => {
	const folder = path.join(out, 'grades');
	return withLock(folder, listener, async () => {
		claimFolder(folder);
		claimFolder(`${folder}.work`);
		const book = new Gradebook(folder, rubric);
		await fill(book);
		await book.writeTables();
		return book.rows;
	});
};

/** Gathers the grades of several shards. Each is an output folder, or the folder `grades` in one. */
export const merge = async (shards: string[], out: string, rubric: Rubric, listener: Listener): Promise<Row[]> => {
	const found = new Map(shards.flatMap(shard => judgedIn(shard)).map(folder => [path.basename(folder), folder]));
	return withGradebook(out, rubric, listener, async book => {
		for (const [slug, folder] of found) {
			if (path.resolve(folder) !== path.resolve(book.folderOf(slug))) {
				fs.rmSync(book.folderOf(slug), {recursive: true, force: true});
				fs.cpSync(folder, book.folderOf(slug), {recursive: true});
			}

			await book.add(slug);
		}
	});
};

const judgedIn = (shard: string): string[] => {
	const folder = [path.join(shard, 'grades'), shard].find(each => fs.existsSync(path.join(each, 'grades.csv')));
	if (folder === undefined) {
		throw new InputError(`${shard} holds no grades.`);
	}

	const all = fs.readdirSync(folder).map(name => path.join(folder, name));
	return all.filter(each => fs.existsSync(path.join(each, 'grade.json')));
};
