/** Turns the results of the two judges into findings. `aufair grade` and `aufair test --rules` both score those. */
import {functionNames, listOf} from '../check/functions.js';
import type {Checked, CheckResult} from '../check/index.js';
import {BuildError} from '../errors.js';
import {problemsIn} from '../results/causes.js';
import type {Verdict} from '../results/results.js';
import type {SuiteOutcome} from '../runner/index.js';
import {isRight, withOneBlockingCall} from './guest-tests.js';
import type {Findings} from './judgement.js';

export type CheckFindings = Pick<Findings, 'functions' | 'unplaced' | 'warnings' | 'otherPolicy'> & {
	/** The solution has the eight functions, but the check could not run them. */
	isUnchecked?: boolean;
};

export const findingsOfCheck = (result: CheckResult): CheckFindings =>
	result.status === 'not checked' ? {isUnchecked: result.hasFunctions} : findingsOfChecked(result);

const findingsOfChecked = ({functions, unplaced, warnings, otherPolicy}: Checked): CheckFindings => ({
	functions: functions.map(verdict => {
		const {name, status} = verdict;
		return status === 'wrong'
			? {name, status, rule: verdict.rule, explanation: verdict.explanation, alternatives: verdict.alternatives}
			: {name, status};
	}),
	unplaced: unplaced && {rule: unplaced.rule, explanation: unplaced.explanation},
	...{warnings, otherPolicy},
});

/** The verdicts on functions of which nothing has been seen. */
export const allOpen: CheckFindings = {functions: functionNames.map(name => ({name, status: 'open'}))};

/** Says why a run is no evidence about its kernel, if it is none. */
export const doubtAbout = ({results, fault}: SuiteOutcome): string | undefined =>
	(fault === undefined ? results.abort : undefined) ?? results.tests.find(({inconclusive}) => inconclusive)?.message;

/** Throws if the run is no evidence. */
export const findingsOfRun = (outcome: SuiteOutcome, check: CheckFindings): Findings => {
	const doubt = doubtAbout(outcome);
	if (doubt !== undefined) {
		throw new BuildError(doubt);
	}

	const {abort, tests} = outcome.results;
	const counted = new RegExp(check.functions === undefined ? '' : withOneBlockingCall);
	const inGuest = tests.filter(({rule, title}) => rule !== 'Check' && counted.test(title));
	// A run in the guest that passes credits all functions. One that fails cannot say which of them work.
	const hasFailed = abort !== undefined || inGuest.some(({status}) => status === 'failed');
	return withCheck(check.isUnchecked && hasFailed ? allOpen : check, {
		problem: abort,
		tests: inGuest.map(({rule, title, status, message, notRun}) => ({rule, title, status, message, notRun})),
		causes: problemsIn(inGuest).map(({cause, tests: [{title, message = ''}]}) =>
			// The guest only infers a cause, and must not contradict the check.
			cause && !isRight(check) ? `${cause.rule}: ${cause.text}` : `${title}: ${message.split('\n')[0]}`,
		),
		otherPolicy: otherPolicyIn(inGuest),
	});
};

/** The check is exact, so its causes come first, and it alone says whether a solution that it read is AUFAIR. */
export const withCheck = (check: CheckFindings, findings: Findings): Findings => {
	const {functions, unplaced, otherPolicy} = check;
	if (functions === undefined) {
		return findings;
	}

	const headline = (explanation = ''): string => explanation.split('\n')[0] ?? '';
	const faults = functions
		.filter(({status}) => status === 'wrong')
		.map(({name, rule, explanation, alternatives = []}) => {
			const names = functionNames.filter(each => each === name || alternatives.includes(each));
			return `${rule}: ${listOf(names, 'disjunction')}: ${headline(explanation)}`;
		});
	const seen = unplaced === undefined ? [] : [`${unplaced.rule}: ${headline(unplaced.explanation)}`];
	const unwritten = functions.filter(({status}) => status === 'unwritten').map(({name}) => `${name}()`);
	const missing = unwritten.length > 0 ? [`Still to be written: ${unwritten.join(', ')}.`] : [];
	return {...findings, ...check, otherPolicy, causes: [...missing, ...new Set(faults), ...seen, ...findings.causes]};
};

/** It takes endless loops that are served in such an order too. A slip on waking leaves those alone. */
const otherPolicyIn = (tests: Verdict[]): string | undefined =>
	tests.find(({rule, cause}) => rule === 'T1' && /^order-(same-weight|lottery|highest-first)$/.test(cause?.id ?? ''))
		?.cause?.text;
