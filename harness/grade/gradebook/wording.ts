/** The sentences that the table, the pages and the exports share. */
import {listOf} from '../../check/functions.js';
import {describeRule} from '../../rules.js';
import type {Judgement} from '../judgement.js';
import type {RuleScore, Score} from '../score.js';
import type {Mark} from './marks/mark.js';
import type {Row} from './row.js';

/** Returns one line for each problem that cost a submission points, or the reason why it is not graded. */
export const findingsOf = ({notGraded, problem, causes, ownTests}: Judgement): string[] => {
	const texts =
		notGraded === undefined ? [problem ?? [], causes, notesOn(ownTests)].flat() : [`Not graded: ${notGraded}`];
	return texts.map(text => text.split('\n')[0] ?? '');
};

/** A student is told why there is no score only if the cause lies in the submission. */
export const whyNotGraded = ({forStudent}: Judgement): string => forStudent ?? 'It has not been graded yet.';

export const sameAsAnswer = 'It equals the answer that aufair ships, but for names, comments and spacing.';

/** What the teacher's tables say of a row. */
export const notesForTeacher = ({judgement, score}: Row): string[] =>
	[
		describeStake(judgement, score) ?? [],
		score?.note ?? [],
		findingsOf(judgement),
		judgement.equalsAnswer ? sameAsAnswer : [],
	].flat();

/** Says that a submission needs a reader, if it does. */
export const describeStake = (
	{functions = [], ported, ownTests}: Pick<Judgement, 'functions' | 'ported' | 'ownTests'>,
	score: Score | undefined,
): string | undefined => {
	const open = functions.filter(({status}) => status === 'open').map(({name}) => name);
	const ofFunctions = open.length === functions.length ? 'the eight functions' : listOf(open);
	const items = score?.rules.filter(({isForReader, isOpen}) => isForReader && isOpen).map(({rule}) => rule) ?? [];
	const what = [
		open.length === 0 ? [] : ofFunctions,
		ported?.obstacle === undefined ? [] : "the guest's tests",
		ownTests?.faults.some(({status}) => status === 'no verdict') ? 'some of its own tests' : [],
		items,
	].flat();
	return score?.atStake ? `${needsReader(score)} There is no verdict on ${what.join(', or on ')}.` : undefined;
};

export const needsReader = ({atStake}: Score): string => `Needs a reader: up to ${atStake} more points are at stake.`;

export const describePort = ({from, to, obstacle}: NonNullable<Judgement['ported']>): string =>
	`It is for Linux ${from}, and its functions are checked as such. ` +
	(obstacle === undefined
		? `The guest's tests run with them in the starter of ${to}, so its changes to other files do not count.`
		: `The guest's tests cannot run with them in the starter of ${to}. ${obstacle}`);

export const notesOn = (ownTests: Judgement['ownTests']): string[] =>
	ownTests?.notes.map(note => `Tests: ${note}`) ?? [];

/** Causes and test titles start with a rule's code, as in "R7: ...". This puts the rule's name before the code. */
export const withRuleName = (text: string): string =>
	text.replace(/^[RSTD]\d+(?: to [RSTD]\d+)?(?=: )/, rule => describeRule(rule));

/** Counts the tests of a rule, as in "3 of 4 passed, 2 not run". A test without a verdict is not among the 4. */
export const describeCounts = ({tests, isUntestable, isForReader, isOpen}: RuleScore): string => {
	if (isForReader) {
		return isOpen ? 'not marked yet' : 'marked by a reader';
	}

	if (isUntestable) {
		return "not tested, so it earns the same share as the guest's tests";
	}

	const ran = tests.filter(({status, notRun}) => status !== 'skipped' && !notRun);
	const passed = ran.filter(({status}) => status === 'passed').length;
	const notRun = tests.filter(test => test.notRun).length;
	const open = tests.length - ran.length - notRun;
	const parts = [
		ran.length > 0 ? `${passed} of ${ran.length} passed` : [],
		notRun > 0 ? `${notRun} not run` : [],
		open > 0 ? `${open} without a verdict` : [],
	];
	return parts.flat().join(', ') || 'not run';
};

/** Returns one line for each of the teacher's marks, as in "-5 points: A day late". */
export const describeMarks = ({marks, total}: Row): string[] =>
	marks.map(mark => [effectOf(mark, total !== undefined), mark.comment].filter(Boolean).join(': ')).filter(Boolean);

const effectOf = ({add, set}: Mark, hasTotal: boolean): string => {
	const points = `${(add ?? 0) > 0 ? '+' : ''}${add} point${Math.abs(add ?? 0) === 1 ? '' : 's'}`;
	const added = hasTotal ? points : `${points} once it is graded`;
	return [set === undefined ? [] : `Score set to ${set}`, add === undefined ? [] : added].flat().join(', ');
};
