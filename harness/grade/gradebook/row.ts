import {quote} from 'shlex';
import {notJudged, type Judgement} from '../judgement.js';
import {areSameNumbers, describeNumbers, type Numbers} from '../numbers.js';
import type {Rubric} from '../rubric.js';
import {scoreOf, type Score} from '../score.js';
import type {Entry} from './entries.js';
import {combined, totalWith, type Mark} from './marks/mark.js';
import type {Given} from './marks/store.js';

/** One student in the gradebook. */
export type Row = {
	/** The name of their folder among the grades. */
	slug: string;
	/** The layout that gave their name and id. */
	layout: string | undefined;
	judgement: Judgement;
	/** The points before the teacher adds to them or sets them. A submission that is not graded has none. */
	score: Score | undefined;
	marks: Mark[];
	/** The final score. A submission that is not graded has one only if a mark sets it. */
	total: number | undefined;
};

export type RowContext = {rubric: Rubric; numbers: Numbers};

/** Says why a stored judgement does not count for an entry, if it does not. */
export const objectionTo = (judgement: Judgement | undefined, entry: Entry, numbers: Numbers): string | undefined => {
	if (judgement === undefined || (judgement.handIn ?? entry.handIn) !== entry.handIn) {
		return 'Its present hand-in has not been judged: a run was interrupted, or its shard is missing.';
	}

	return judgement.numbers === undefined || areSameNumbers(judgement.numbers, numbers)
		? undefined
		: `It was judged with ${describeNumbers(judgement.numbers)}. Grade its hand-in again.`;
};

export const rowOf = (
	entry: Entry,
	stored: Judgement | undefined,
	given: Given | undefined,
	context: RowContext,
): Row => {
	const {slug, layout, name, id} = entry;
	const {rubric, numbers} = context;
	const marks = given?.marks ?? [];
	const objection = objectionTo(stored, entry, numbers);
	const counted = stored === undefined || objection !== undefined ? notJudged(entry, objection ?? '') : stored;
	const judgement = withTestsAs(rubric, {...counted, name, id}, marks);
	const score = judgement.notGraded === undefined ? scoreWith(marks, judgement, rubric) : undefined;
	const row = {slug, layout, judgement, score, marks, total: totalWith(marks, score?.total)};
	const hold = given && reasonToHold(row, given, entry);
	return hold === undefined
		? row
		: {
				...row,
				judgement: {...judgement, notGraded: hold, forStudent: undefined},
				score: undefined,
				total: undefined,
			};
};

/** Once a reader has added to a score, only the rubric's items are open. Once they have set it, nothing is. */
const scoreWith = (marks: Mark[], judgement: Judgement, rubric: Rubric): Score => {
	const {add, set, items} = combined(marks);
	const score = scoreOf(judgement, rubric, items);
	if (add === undefined && set === undefined) {
		return score;
	}

	const open = set === undefined ? score.rules.filter(({isForReader, isOpen}) => isForReader && isOpen) : [];
	return {...score, atStake: open.reduce((points, {maxPoints}) => points + maxPoints, 0)};
};

const reasonToHold = ({score, total = 0}: Row, given: Given, {slug, handIn}: Entry): string | undefined => {
	if (given.marks.length > 0 && (given.handIn ?? handIn) !== handIn) {
		const now = score === undefined ? '' : ` The new one scores ${score.total} before them.`;
		const advice = `Change them, or keep them with ${confirm(slug)}.`;
		return `Its hand-in has changed since its marks were given.${now} ${advice}`;
	}

	const item = score?.rules.find(({isForReader, points, maxPoints}) => isForReader && points > maxPoints);
	if (item !== undefined) {
		return `Its mark for ${item.rule} is ${item.points}, above the maximum of ${item.maxPoints}. Lower it.`;
	}

	return total > 100 && !given.isUnbounded
		? `Its marks bring it to ${total}, above the maximum of 100. Lower them.`
		: undefined;
};

export const confirm = (who: string): string => `--confirm ${quote(who)}`;

/** The tests show only where they count. Then there is no score until they have a verdict, or a reader's mark. */
const withTestsAs = (rubric: Rubric, {ownTests, ...judgement}: Judgement, marks: Mark[]): Judgement => {
	if (rubric.tests === undefined || judgement.notGraded !== undefined) {
		return judgement;
	}

	if (ownTests === undefined) {
		return {...judgement, notGraded: 'Its tests have not been judged. Grade its hand-in with --tests.'};
	}

	const all = {...judgement, ownTests};
	const {add, set, items} = combined(marks);
	if (!ownTests.needsReader || rubric.tests === 0 || (add ?? set) !== undefined) {
		return all;
	}

	const {total} = scoreOf(all, rubric, items);
	const advice = `Read their output in its folder, and with --marks add what they earn to its ${total} points.`;
	const forStudent = `Its tests give no verdict, so a reader adds what they earn to its ${total} points.`;
	return {...all, notGraded: `Its tests give no verdict. ${advice}`, forStudent};
};
