/** Turns what is known of a solution into points. */
import {sum} from 'simple-statistics';
import {describeFault, scoreOfTests, type TestsVerdict} from '../check-tests/verdict.js';
import type {Findings, Judgement} from './judgement.js';
import {functionsRule, testsRule, type Rubric} from './rubric.js';

type Tests = Judgement['tests'];
type Functions = NonNullable<Judgement['functions']>;

/** One part of a score. The part `Functions` has a test for each function. */
export type RuleScore = {rule: string; points: number; maxPoints: number; tests: Tests};

/** `note` says why the points are less than the share of passed tests. */
export type Score = {total: number; rules: RuleScore[]; note?: string};

type Part = {rule: string; weight: number; share: number; tests: Tests};

/** A function without a verdict loses nothing, since there is no evidence against it. */
const credits = {right: 1, undecided: 1, wrong: 0.5, unwritten: 0};

const otherPolicyShare = 0.45;

/** A rule that was not tested, such as the Kconfig option (S7) of an image, is left out, and the others count more. */
export const scoreOf = (findings: Findings, rubric: Rubric): Score => {
	const {functions, ownTests} = findings;
	const tests = [...findings.tests, ...structureTests(functions ?? [])];
	const ofRules = Object.entries(rubric.rules).flatMap(([rule, weight]) => partOf(rule, weight, tests, findings));
	const forFunctions = functions === undefined ? 0 : rubric.functions;
	const scale = (100 - forFunctions) / (sum(ofRules.map(({weight}) => weight)) || 1);
	const parts = [
		...(functions === undefined ? [] : [functionsPart(functions, forFunctions)]),
		...ofRules.map(part => ({...part, weight: part.weight * scale})),
	];

	const {factor, note} = reductionFor(findings);
	const forClass = 1 - (rubric.tests ?? 0) / 100;
	const all = [
		...parts.map(part => ({...part, weight: forClass * part.weight, share: factor * part.share})),
		...(rubric.tests === undefined || ownTests === undefined ? [] : [ownTestsPart(ownTests, rubric.tests)]),
	];
	const pointsOf = ({weight, share}: Part): number => share * weight;
	return {
		total: rounded(sum(all.map(part => pointsOf(part)))),
		rules: all.map(part => ({
			rule: part.rule,
			points: rounded(pointsOf(part)),
			maxPoints: rounded(part.weight),
			tests: part.tests,
		})),
		...(note === undefined ? {} : {note}),
	};
};

/** A kernel that does not compile or boot fails the guest's rules, although it has no verdicts on them. */
const partOf = (rule: string, weight: number, all: Tests, {problem}: Findings): Part[] => {
	const tests = all.filter(test => test.rule === rule && test.status !== 'skipped');
	if (tests.length === 0) {
		return problem !== undefined && /^[RT]|^Operations|^S2/.test(rule) ? [{rule, weight, share: 0, tests}] : [];
	}

	const ran = tests.filter(({notRun}) => !notRun);
	const share = ran.filter(({status}) => status === 'passed').length / (ran.length || 1);
	return [{rule, weight, share, tests}];
};

const functionsPart = (functions: Functions, weight: number): Part => ({
	rule: functionsRule,
	weight,
	share: sum(functions.map(({status}) => credits[status])) / functions.length,
	tests: functions.map(({name, status, explanation = 'It is still to be written.'}) => {
		const test = {rule: functionsRule, title: `${name}() follows the rules`};
		if (status === 'undecided') {
			return {...test, status: 'skipped', message: 'It cannot be judged until the faulty functions work.'};
		}

		return status === 'right' ? {...test, status: 'passed'} : {...test, status: 'failed', message: explanation};
	}),
});

const ownTestsPart = (verdict: TestsVerdict, weight: number): Part => ({
	rule: testsRule,
	weight,
	share: scoreOfTests(verdict) / 100,
	tests: verdict.faults.map(fault => ({
		rule: testsRule,
		title: `${fault.demand}: a test catches the fault "${fault.text}"`,
		status: ({caught: 'passed', 'no verdict': 'skipped', endless: 'failed', missed: 'failed'} as const)[
			fault.status
		],
		message: describeFault(fault),
	})),
});

/** The functions that each structure rule needs. The rule fails if one is missing, or if any function breaks it. */
const structure = {
	S3: ['aufair_add', 'aufair_del'],
	S4: ['aufair_take_next'],
	S5: ['aufair_add', 'aufair_del', 'aufair_take_next'],
	S6: ['aufair_draw'],
};

const structureTests = (functions: Functions): Tests =>
	Object.entries(functions.length > 0 ? structure : {}).map(([rule, needed]) => {
		const isMissing = ({name, status}: Functions[number]): boolean =>
			status === 'unwritten' && needed.includes(name);
		const fault = functions.find(each => each.rule === rule || isMissing(each));
		const test = {rule, title: `${rule}: the check finds no fault`};
		return fault === undefined
			? {...test, status: 'passed'}
			: {...test, status: 'failed', message: `See ${fault.name}().`};
	});

const reductionFor = ({functions, otherPolicy}: Findings): {factor: number; note?: string} => {
	if (functions?.every(({status}) => status === 'unwritten')) {
		return {factor: 0, note: 'No function is written. The tests that pass are the work of the starter.'};
	}

	const percent = `${100 * otherPolicyShare}%`;
	return otherPolicy === undefined
		? {factor: 1}
		: {
				factor: otherPolicyShare,
				note: `This is another policy, so it keeps ${percent} of its points. ${otherPolicy}`,
			};
};

const rounded = (points: number): number => Math.round(10 * points) / 10;
