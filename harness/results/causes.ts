import {describeRule} from '../rules.js';
import type {Cause, Verdict} from './results.js';

/** The root cause of `cause`: one of those `found` in the run that it is a symptom of, or else `cause` itself. */
export const rootOf = (cause: Cause, found: Cause[]): Cause => {
	const others = found.filter(({id}) => id !== cause.id);
	for (const prefix of cause.symptomOf ?? []) {
		const root = others.find(({id}) => id.startsWith(prefix));
		if (root !== undefined) {
			return rootOf(root, others);
		}
	}

	return {id: cause.id, rule: cause.rule, text: cause.text};
};

export const causesIn = (verdicts: Verdict[]): Cause[] => verdicts.flatMap(({cause}) => cause ?? []);

export const describeCause = ({rule, text}: Cause): string => `Likely cause, under ${describeRule(rule)}: ${text}`;

/** Replaces each failure's cause with its root cause, and appends that to the failure's message. */
export const withRootCauses = (verdicts: Verdict[]): Verdict[] =>
	verdicts.map(verdict => {
		const cause = verdict.cause && rootOf(verdict.cause, causesIn(verdicts));
		return cause ? {...verdict, cause, message: `${verdict.message}\n${describeCause(cause)}`} : verdict;
	});

export type Problem = {cause: Cause | undefined; tests: [Verdict, ...Verdict[]]};

/** The tests that ran and failed, one group for each cause. */
export const problemsIn = (verdicts: Verdict[]): Problem[] => {
	const problems = new Map<string, Problem>();
	for (const verdict of verdicts.filter(({status, notRun}) => status === 'failed' && !notRun)) {
		const key = verdict.cause?.id ?? verdict.title;
		const earlier = problems.get(key)?.tests;
		problems.set(key, {cause: verdict.cause, tests: earlier ? [...earlier, verdict] : [verdict]});
	}

	return [...problems.values()];
};

/** Counts tests by rule, as in "1 test of Fair shares (T1), 36 tests of Blocking calls (T2)". */
export const describeTests = (tests: Verdict[]): string =>
	[...new Set(tests.map(({rule}) => rule))]
		.map(rule => ({rule, count: tests.filter(test => test.rule === rule).length}))
		.map(({rule, count}) => `${count} test${count === 1 ? '' : 's'} of ${describeRule(rule)}`)
		.join(', ');

/** The text that introduces a failed test's `command`. */
export const commandLabel = ({ssh}: Pick<Verdict, 'ssh'>): string =>
	ssh ? 'No run over ssh repeats exactly. Likeliest to show it again: ' : 'To repeat it: ';
