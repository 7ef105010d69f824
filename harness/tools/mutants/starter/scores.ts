import type {CheckResult} from '../../../check/index.js';
import {findingsOfCheck, findingsOfRun} from '../../../grade/findings.js';
import {defaultRubric} from '../../../grade/rubric.js';
import {scoreOf} from '../../../grade/score.js';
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

export const isInRange = (score: number, kind: SolutionKind): boolean =>
	score >= scoreRanges[kind][0] && score <= scoreRanges[kind][1];

export const totalOf = (outcome: SuiteOutcome, check: CheckResult): number =>
	scoreOf(findingsOfRun(outcome, check.status === 'not checked' ? {} : findingsOfCheck(check)), defaultRubric).total;
