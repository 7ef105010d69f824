import type {CheckResult} from '../check/index.js';
import type {Course} from '../course/read.js';
import {doubtAbout, findingsOfCheck, findingsOfRun} from '../grade/findings.js';
import {describeStake} from '../grade/gradebook/index.js';
import {classPointsOf, rubricOf} from '../grade/rubric.js';
import {scoreOf} from '../grade/score.js';
import type {SuiteOutcome} from '../runner/index.js';

/** The score that `aufair grade` would give for this run of the exercise's tests, if the run is evidence. */
export const describeScore = (outcome: SuiteOutcome, check: CheckResult | undefined, course?: Course): string => {
	if (doubtAbout(outcome) !== undefined) {
		return '';
	}

	const wasRead = check !== undefined && check.status !== 'not checked';
	const findings = findingsOfRun(outcome, check === undefined ? {} : findingsOfCheck(check));
	// Only `aufair grade` builds the kernel with the option off. The starter passes that test.
	const option = {rule: 'S7', title: '', status: 'passed' as const};
	// The student's tests and a reader's items are no part of this run.
	const rubric = rubricOf({...course?.rubric, reader: {}}, false);
	const score = scoreOf({...findings, tests: [...findings.tests, ...(wasRead ? [option] : [])]}, rubric);
	const share = course === undefined ? 100 : classPointsOf(rubricOf(course.rubric, course.tests));
	const whose = course === undefined ? 'the default' : "the course's";
	const terms = `by ${whose} rubric${wasRead ? ', if it also builds with CONFIG_SCHED_AUFAIR off' : ''}`;
	const sentences = [
		`Score: ${score.total} of 100, ${terms}.`,
		share < 100 && `That makes up ${share}% of the mark.`,
		score.note,
		describeStake(findings, score),
	];
	return `\n${sentences.filter(Boolean).join(' ')}\n`;
};
