/** Turns the results of the two judges into findings. `aufair grade` and `aufair test --rules` both score those. */
import type {Verdicts} from '../check/function-verdicts.js';
import {BuildError} from '../errors.js';
import {problemsIn} from '../results/causes.js';
import type {Verdict} from '../results/results.js';
import type {SuiteOutcome} from '../runner/index.js';
import {withOneBlockingCall} from './guest-tests.js';
import type {Findings} from './judgement.js';

export type CheckFindings = Pick<Findings, 'functions' | 'otherPolicy'>;

export const findingsOfCheck = ({functions, otherPolicy}: Verdicts): CheckFindings => ({functions, otherPolicy});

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
	return withCheck(check, {
		problem: abort,
		tests: inGuest.map(({rule, title, status, message, notRun}) => ({rule, title, status, message, notRun})),
		causes: problemsIn(inGuest).map(({cause, tests: [first]}) =>
			cause ? `${cause.rule}: ${cause.text}` : first.title,
		),
		otherPolicy: otherPolicyIn(inGuest),
	});
};

/** The check is exact, so its causes come first, and it alone says whether a solution that it read is AUFAIR. */
export const withCheck = ({functions, otherPolicy}: CheckFindings, findings: Findings): Findings => {
	if (functions === undefined) {
		return findings;
	}

	const faults = functions
		.filter(({status}) => status === 'wrong')
		.map(({name, rule, explanation = ''}) => `${rule}: ${name}(): ${explanation.split('\n')[0]}`);
	const unwritten = functions.filter(({status}) => status === 'unwritten').map(({name}) => `${name}()`);
	const missing = unwritten.length > 0 ? [`Still to be written: ${unwritten.join(', ')}.`] : [];
	return {...findings, functions, otherPolicy, causes: [...missing, ...faults, ...findings.causes]};
};

/** It takes endless loops that are served in such an order too. A slip on waking leaves those alone. */
const otherPolicyIn = (tests: Verdict[]): string | undefined =>
	tests.find(({rule, cause}) => rule === 'T1' && /^order-(same-weight|lottery|highest-first)$/.test(cause?.id ?? ''))
		?.cause?.text;
