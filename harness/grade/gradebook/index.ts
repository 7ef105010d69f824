/** Turns judgements and the teacher's marks into the tables, the students' pages and the exports in OUT/grades. */
import fs from 'node:fs';
import path from 'node:path';
import type {Listener} from '../../events.js';
import {withLock} from '../../host/lock.js';
import {claimFolder} from '../../host/output-folder.js';
import type {Rubric} from '../rubric.js';
import {Gradebook} from './book.js';
import type {Student} from './marks/mark.js';
import {readMarksFile} from './marks/read-file.js';
import {updateMarks} from './marks/store.js';
import type {Row} from './row.js';
import {gradesFolderOf, storedIn} from './shards.js';
import {referenceFolders} from './sources.js';

export type {Gradebook} from './book.js';
export type {Mark, Student} from './marks/mark.js';
export type {Row} from './row.js';
export {testsReportFile} from './student-page.js';
export {writeSources} from './sources.js';
export {describeMarks, describePort, describeStake, findingsOf, sameAsAnswer, withRuleName} from './wording.js';

export type GradebookOptions = {
	out: string;
	rubric: Rubric;
	/** A CSV file of marks, which replace the stored ones. */
	marks?: string;
	/** The whole class, even if this run grades one shard of it. */
	students: Student[];
	/** The folders of grades whose stored marks count too. */
	shards?: string[];
	listener: Listener;
};

/** Opens the gradebook, lets `fill` add the submissions, and resolves to their rows. */
export const withGradebook = async (
	{out, rubric, marks: file, students, shards = [], listener}: GradebookOptions,
	fill: (book: Gradebook) => Promise<void>,
): Promise<Row[]> => {
	// This comes first, so that a mistake in the file changes nothing.
	const replacement = file === undefined ? undefined : readMarksFile(file, students, listener);
	const folder = path.join(out, 'grades');
	await claimFolder(folder);
	return withLock(folder, listener, async () => {
		const marks = await updateMarks(folder, students, {replacement, shards}, listener);
		const book = new Gradebook(folder, rubric, marks, listener);
		try {
			await fill(book);
		} catch (error) {
			// A run that failed before its first row leaves the earlier tables as they are.
			if (book.rows.length > 0) {
				await book.close().catch(() => undefined);
			}

			throw error;
		}

		await book.close();
		return book.rows;
	});
};

/** Gathers the grades and marks of several shards. Each is an output folder, or the folder `grades` in one. */
export const merge = async (
	shards: string[],
	options: Omit<GradebookOptions, 'students' | 'shards'>,
): Promise<Row[]> => {
	const folders = shards.map(shard => gradesFolderOf(shard));
	const stored = storedIn(folders);
	const students = stored.map(({slug, judgement: {name, id}}) => ({name, id, slug}));
	return withGradebook({...options, students, shards: folders}, async book => {
		for (const name of Object.values(referenceFolders)) {
			const reference = folders.map(folder => path.join(folder, name)).findLast(each => fs.existsSync(each));
			if (reference !== undefined) {
				await book.studentFolder(name).copyFrom(reference);
			}
		}

		for (const {slug, folder, judgement} of stored) {
			await book.studentFolder(slug).copyFrom(folder);
			await book.add(slug, judgement);
		}
	});
};
