/** Decides whether a stored judgement still holds, and otherwise has a new one made. */
import {messageOf} from '../errors.js';
import {digest} from '../host/files.js';
import {readConfigFragments} from '../kernel-build/requested-options.js';
import {exitStatus, exitStatusOf} from '../status.js';
import {BadBase, SubmissionError} from './errors.js';
import type {Gradebook, Settings} from './gradebook/index.js';
import type {HandIn} from './enrol.js';
import {chosenIn} from './intake.js';
import {judgeSubmission, type GradingContext} from './judge.js';
import {judgesVersion, notJudged, readJudgement, writeJudgement, type Findings, type Judgement} from './judgement.js';
import {describeNumbers} from './numbers.js';

type Run = {book: Gradebook; settingsKey: string; rejudge?: boolean};

type Outcome = {judgement: Judgement; isNew: boolean; error?: unknown};

/**
 * Returns a key for everything that a judgement depends on, other than the submission. The rubric is no part of it,
 * because it only turns a judgement into points.
 */
export const settingsKeyOf = async ({numbers, source, configs}: Settings): Promise<string> => {
	const {all} = await readConfigFragments(configs);
	return JSON.stringify([judgesVersion, describeNumbers(numbers), source, [...all]]);
};

/** Whatever goes wrong leaves just this submission not graded. The judgement is written last. */
export const bringUpToDate = async (submission: HandIn, run: Run, grading: GradingContext): Promise<Outcome> => {
	const {book, settingsKey, rejudge} = run;
	const {name, id, slug, handIn} = submission;
	const folder = book.folderOf(slug);
	const begun = performance.now();
	const judgementOf = (findings: Findings, identity: string): Judgement => ({
		...{format: 'aufair-grade', version: 3, ...findings, name, id, identity},
		...{seconds: (performance.now() - begun) / 1000, handIn, numbers: grading.numbers, judges: judgesVersion},
	});

	let stored;
	let choice;
	try {
		stored = readJudgement(folder);
		choice = chosenIn(submission, book.state);
	} catch (error) {
		// The folder stays as it is until the teacher has decided.
		return {judgement: notJudged(submission, messageOf(error)), isNew: true, error};
	}

	const identity = digest(settingsKey, handIn, ...choice);
	const known = stored?.identity === identity && !rejudge ? stored : undefined;
	if (known !== undefined && (grading.tests === undefined || known.ownTests !== undefined)) {
		return {judgement: known, isNew: false};
	}

	try {
		const judge = async (): Promise<Findings> => judgeSubmission(submission, {folder, choice, known}, grading);
		const files = book.studentFolder(slug);
		const judgement = judgementOf(
			await (known === undefined ? files.replace(judge) : files.extend(judge)),
			identity,
		);
		await writeJudgement(folder, judgement);
		return {judgement, isNew: true};
	} catch (error) {
		if (error instanceof BadBase) {
			throw error;
		}

		const reasons = {notGraded: messageOf(error), forStudent: reasonForStudent(error)};
		const judgement = judgementOf({...reasons, tests: [], causes: []}, '');
		// A stored judgement of the class stays, since only its tests have failed to get one.
		await (known === undefined ? writeJudgement(folder, judgement).catch(() => undefined) : undefined);
		return {judgement, isNew: true, error};
	}
};

/** Whether the cause of an error lies in what the teacher or the student has given, and not in the host. */
export const isAboutInput = (error: unknown): boolean =>
	error instanceof SubmissionError || exitStatusOf(error) === exitStatus.badInput;

const reasonForStudent = (error: unknown): string | undefined => {
	const reason = error instanceof SubmissionError ? error.reason : messageOf(error);
	// Of a path on this host, only the file's name stays.
	return isAboutInput(error) ? reason.replaceAll(/(?<=^|\s)\/.*\/(?=[^/\s]+[\s:])/gm, '') : undefined;
};
