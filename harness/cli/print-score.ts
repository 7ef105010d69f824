import type {CheckResult} from '../check/index.js';
import {doubtAbout, findingsOfCheck, findingsOfRun} from '../grade/findings.js';
import {describeStake} from '../grade/gradebook/index.js';
import {defaultRubric} from '../grade/rubric.js';
import {scoreOf} from '../grade/score.js';
import type {SuiteOutcome} from '../runner/index.js';

/** The score that `aufair grade` would give for this run of the exercise's tests, if the run is evidence. */
export const describeScore = (outcome: SuiteOutcome, check: CheckResult | undefined): string => {
	if (doubtAbout(outcome) !== undefined) {
		return '';
	}

	const wasRead = check !== undefined && check.status !== 'not checked';
	const findings = findingsOfRun(outcome, check === undefined ? {} : findingsOfCheck(check));
	// Only `aufair grade` builds the kernel with the option off. The starter passes that test.
	const option = {rule: 'S7', title: '', status: 'passed' as const};
	const score = scoreOf({...findings, tests: [...findings.tests, ...(wasRead ? [option] : [])]}, defaultRubric);
	const terms = `by the default rubric${wasRead ? ', if it also builds with CONFIG_SCHED_AUFAIR off' : ''}`;
	const sentences = [`Score: ${score.total} of 100, ${terms}.`, score.note, describeStake(findings, score)];
	return `\n${sentences.filter(Boolean).join(' ')}\n`;
};
