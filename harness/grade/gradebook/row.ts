import type {Judgement} from '../judgement.js';
import type {Rubric} from '../rubric.js';
import {scoreOf, type Score} from '../score.js';
import {combined, totalWith, type Mark} from './marks/mark.js';

/** One submission in the gradebook. */
export type Row = {
	/** The name of its folder among the grades. */
	slug: string;
	judgement: Judgement;
	/** The points before the teacher's marks. A submission that is not graded has none. */
	score: Score | undefined;
	marks: Mark[];
	/** The final score. A submission that is not graded has one only if a mark sets it. */
	total: number | undefined;
};

export const rowOf = (slug: string, stored: Judgement, rubric: Rubric, marks: Mark[]): Row => {
	const judgement = withTestsAs(rubric, stored, marks);
	const score = judgement.notGraded === undefined ? scoreOf(judgement, rubric) : undefined;
	return {slug, judgement, score, marks, total: totalWith(marks, score?.total)};
};

/** The tests show only where they count. Then there is no score until they have a verdict, or a reader's mark. */
const withTestsAs = (rubric: Rubric, {ownTests, ...judgement}: Judgement, marks: Mark[]): Judgement => {
	if (rubric.tests === undefined || judgement.notGraded !== undefined) {
		return judgement;
	}

	if (ownTests === undefined) {
		return {...judgement, notGraded: 'Its tests have not been judged. Grade it with --tests before merging.'};
	}

	const all = {...judgement, ownTests};
	const {add, set} = combined(marks);
	if (!ownTests.needsReader || rubric.tests === 0 || (add ?? set) !== undefined) {
		return all;
	}

	const {total} = scoreOf(all, rubric);
	const advice = `Read their output in its folder, and with --marks add what they earn to its ${total} points.`;
	return {...all, notGraded: `Its tests give no verdict. ${advice}`};
};
