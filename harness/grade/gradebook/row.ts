import type {Judgement} from '../judgement.js';
import type {Rubric} from '../rubric.js';
import {scoreOf, type Score} from '../score.js';
import {totalWith, type Mark} from './marks/mark.js';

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

export const rowOf = (slug: string, judgement: Judgement, rubric: Rubric, marks: Mark[]): Row => {
	const score = judgement.notGraded === undefined ? scoreOf(judgement, rubric) : undefined;
	return {slug, judgement, score, marks, total: totalWith(marks, score?.total)};
};
