/** The sentences that the table, the pages and the exports share. */
import {describeRule} from '../../rules.js';
import type {Judgement} from '../judgement.js';
import type {RuleScore} from '../score.js';
import type {Mark} from './marks/mark.js';
import type {Row} from './row.js';

/** Returns one line for each problem that cost a submission points, or the reason why it is not graded. */
export const findingsOf = ({notGraded, problem, causes, ownTests}: Judgement): string[] => {
	const texts =
		notGraded === undefined ? [problem ?? [], causes, notesOn(ownTests)].flat() : [`Not graded: ${notGraded}`];
	return texts.map(text => text.split('\n')[0] ?? '');
};

export const notesOn = (ownTests: Judgement['ownTests']): string[] =>
	ownTests?.notes.map(note => `Tests: ${note}`) ?? [];

/** Causes and test titles start with a rule's code, as in "R7: ...". This puts the rule's name before the code. */
export const withRuleName = (text: string): string =>
	text.replace(/^[RSTD]\d+(?: to [RSTD]\d+)?(?=: )/, rule => describeRule(rule));

/** Says which rules neither a test nor the check has judged. */
export const uncheckedIn = ({functions}: Judgement): string =>
	functions === undefined
		? 'The structure of the code (S1 and S3 to S6) is not checked. It needs a reader.'
		: "The file's name (S1) is not checked. It needs a reader.";

/** Counts the tests of a rule, as in "3 of 4 passed, 2 not run". A test without a verdict is not among the 4. */
export const describeCounts = ({tests}: RuleScore): string => {
	const ran = tests.filter(({status, notRun}) => status !== 'skipped' && !notRun);
	const passed = ran.filter(({status}) => status === 'passed').length;
	const notRun = tests.filter(test => test.notRun).length;
	const undecided = tests.length - ran.length - notRun;
	const parts = [
		ran.length > 0 ? `${passed} of ${ran.length} passed` : [],
		notRun > 0 ? `${notRun} not run` : [],
		undecided > 0 ? `${undecided} undecided` : [],
	];
	return parts.flat().join(', ') || 'not run';
};

/** Returns one line for each of the teacher's marks, as in "-5 points: A day late". */
export const describeMarks = ({marks, total}: Row): string[] =>
	marks.map(mark => [effectOf(mark, total !== undefined), mark.comment].filter(Boolean).join(': '));

const effectOf = ({add, set}: Mark, hasTotal: boolean): string => {
	const points = `${(add ?? 0) > 0 ? '+' : ''}${add} point${Math.abs(add ?? 0) === 1 ? '' : 's'}`;
	const added = hasTotal ? points : `${points} once it is graded`;
	return [set === undefined ? [] : `Score set to ${set}`, add === undefined ? [] : added].flat().join(', ');
};
