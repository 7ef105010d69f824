import type {CheckResult} from '../../../check/index.js';
import {findingsOfCheck, findingsOfRun} from '../../../grade/findings.js';
import {defaultRubric} from '../../../grade/rubric.js';
import {scoreOf, type Score} from '../../../grade/score.js';
import type {SuiteOutcome} from '../../../runner/index.js';

/** The scores that a teacher would give. A subtle slip is one that crashes nothing, and spoils few tests. */
export const scoreRanges = {
	right: [100, 100],
	'subtle slip': [85, 97],
	slip: [65, 97],
	'other policy': [1, 45],
	'nothing written': [0, 0],
} as const;

export type SolutionKind = keyof typeof scoreRanges;

/** A reader may still give the points that are at stake, but only those that are earned count against the top. */
export const isInRange = ({total, atStake}: Score, kind: SolutionKind): boolean =>
	total + atStake >= scoreRanges[kind][0] && total <= scoreRanges[kind][1];

export const scoreFor = (outcome: SuiteOutcome, check: CheckResult): Score =>
	scoreOf(findingsOfRun(outcome, findingsOfCheck(check)), defaultRubric);
