/** The record of a course's grades in OUT/grades, and the tables and pages that are drawn from it. */
import path from 'node:path';
import type {Listener} from '../../events.js';
import {withLock} from '../../host/lock.js';
import {claimFolder} from '../../host/output-folder.js';
import {Gradebook} from './book.js';
import {writeState, type State} from './state.js';

export {Gradebook} from './book.js';
export {studentNamed, studentsNamed} from './choices.js';
export {matcher, successor, withEntries, type Entry, type Student} from './entries.js';
export {readRecord, settleWith, type GradebookRecord} from './record.js';
export {confirm, objectionTo, type Row} from './row.js';
export {type CourseSettings, type Settings, type SettingsOptions} from './settings.js';
export {referenceFolders, writeSources} from './sources.js';
export {delimiters, withTextOf} from './spreadsheet.js';
export {stateAfter, type Decisions, type State} from './state.js';
export {StudentFolder} from './student-folder.js';
export {feedbackPage, testsReportFile} from './student-page.js';
export {describeMarks, describePort, describeStake, findingsOf, sameAsAnswer, withRuleName} from './wording.js';

export const gradesFolderIn = (out: string): string => path.join(out, 'grades');

/** Runs `work` while no other run reads or changes the gradebook. The folder's own lock serves to create it. */
export const withGradebookLock = async <T>(out: string, listener: Listener, work: () => Promise<T>): Promise<T> =>
	withLock(path.join(out, 'gradebook'), listener, work);

/** Stores a state and writes its tables, and then lets `fill` add judgements. The caller holds the lock. */
export const updateGradebook = async (
	folder: string,
	state: State,
	listener: Listener,
	fill: (book: Gradebook) => Promise<void>,
): Promise<Gradebook> => {
	await claimFolder(folder);
	await writeState(folder, state);
	const book = new Gradebook(folder, state, listener);
	await book.writeTables();
	try {
		await fill(book);
	} catch (error) {
		await book.close().catch(() => undefined);
		throw error;
	}

	await book.close();
	return book;
};
