/** Turns what is known of a solution into points. */
import {sum} from 'simple-statistics';
import {describeFault, scoreOfTests, type TestsVerdict} from '../check-tests/verdict.js';
import type {Findings, Judgement} from './judgement.js';
import {classPointsOf, functionsRule, testsRule, type Rubric} from './rubric.js';

type Tests = Judgement['tests'];
type Functions = NonNullable<Judgement['functions']>;

/** One part of a score. The part `Functions` has a test for each function. Its maximum is the same for everyone. */
export type RuleScore = {
	rule: string;
	points: number;
	maxPoints: number;
	/** Whether some of its points hang on what has no verdict. */
	isOpen: boolean;
	tests: Tests;
	/** It cannot be tested in this form of submission, and so earns the share that the guest's tests do. */
	isUntestable: boolean;
	/** It is an item that a reader marks. Until then it is open. */
	isForReader?: true;
};

export type Score = {
	total: number;
	/** The further points that hang on what has no verdict. If there are any, the submission needs a reader. */
	atStake: number;
	rules: RuleScore[];
	/** Why the points are less than the share of passed tests. */
	note?: string;
};

/** `share` of the weight is earned, and `open` is without a verdict. A part without a share cannot be tested. */
type Part = {rule: string; weight: number; share?: number; open?: number; tests: Tests};

const otherPolicyShare = 0.45;

/** `itemMarks` has the points that a reader has given for the rubric's items. */
export const scoreOf = (findings: Findings, rubric: Rubric, itemMarks: Record<string, number> = {}): Score => {
	const {functions, ownTests} = findings;
	const forClass = classPointsOf(rubric) / 100;
	const scale = (forClass * (100 - rubric.functions)) / sum(Object.values(rubric.rules));
	const rules = Object.entries(rubric.rules).map(([rule, weight]) => ({rule, weight, ...partOf(rule, findings)}));
	const isOfCheck = (rule: string): boolean => functions !== undefined && rule in structure;
	const inGuest = rules.filter(({rule, share}) => share !== undefined && !isOfCheck(rule));
	const average = (valueOf: (part: Part) => number | undefined): number =>
		sum(inGuest.map(part => part.weight * (valueOf(part) ?? 0))) / (sum(inGuest.map(({weight}) => weight)) || 1);

	const {factor, note} = reductionFor(findings);
	const classParts: Part[] = [
		{rule: functionsRule, weight: forClass * rubric.functions, ...functionsPart(functions)},
		...rules.map(part => ({...part, weight: scale * part.weight})),
	];
	const parts = [
		...classParts.map(part => {
			const isUntestable = part.share === undefined;
			const share = part.share ?? average(each => each.share);
			const open = (isUntestable ? average(each => each.open) : part.open) ?? 0;
			// If a reader finds a function that works, the tests that have passed count too.
			const withheld = factor === 0 && functions?.some(({status}) => status === 'open') ? share : 0;
			return {...part, isUntestable, share: factor * share, open: (factor || 1) * (open + withheld)};
		}),
		...(rubric.tests === undefined || ownTests === undefined ? [] : [ownTestsPart(ownTests, rubric.tests)]),
	];
	const items = Object.entries(rubric.reader).map(([rule, maxPoints]): RuleScore => {
		const isOpen = !Object.hasOwn(itemMarks, rule) && maxPoints > 0;
		const points = isOpen ? 0 : (itemMarks[rule] ?? 0);
		return {rule, points, maxPoints, tests: [], isOpen, isUntestable: false, isForReader: true};
	});
	const judged = rounded(sum(parts.map(({weight, share}) => weight * share)));
	const unmarked = items.filter(({isOpen}) => isOpen).map(({maxPoints}) => maxPoints);
	return {
		total: rounded(sum([judged, ...items.map(({points}) => points)]), 2),
		atStake: rounded(sum([...parts.map(({weight, open}) => weight * open), ...unmarked])),
		rules: [
			...parts.map(({rule, weight, share, open, tests, isUntestable}) => ({
				...{rule, points: rounded(weight * share), maxPoints: rounded(weight), tests},
				...{isOpen: open > 0, isUntestable},
			})),
			...items,
		],
		...(note === undefined ? {} : {note}),
	};
};

type Shares = Omit<Part, 'rule' | 'weight'>;

const partOf = (rule: string, {tests: all, functions, problem, ported}: Findings): Shares => {
	const ofCheck = rule in structure && functions ? [structureTest(rule as keyof typeof structure, functions)] : [];
	const tests = [...all.filter(test => test.rule === rule && test.status !== 'skipped'), ...ofCheck];
	const ran = tests.filter(({notRun}) => !notRun);
	const shareOf = (status: string): number => ran.filter(test => test.status === status).length / (ran.length || 1);
	if (tests.length > 0) {
		return {share: shareOf('passed'), open: shareOf('skipped'), tests};
	}

	if (ported?.obstacle !== undefined) {
		return {share: 0, open: 1, tests};
	}

	// A kernel that does not compile or boot fails the guest's rules, although it has no verdicts on them.
	return problem === undefined || /^S[3-7]$/.test(rule) ? {tests} : {share: 0, tests};
};

/** A fault costs half of a function's points. Functions of which any one could mend it share that cost. */
const creditOf = ({status, alternatives = []}: Functions[number]): number =>
	({right: 1, unneeded: 1, wrong: 1 - 0.5 / (1 + alternatives.length), unwritten: 0, open: 0})[status];

const functionsPart = (functions: Functions | undefined): Shares =>
	functions === undefined
		? {tests: []}
		: {
				share: sum(functions.map(each => creditOf(each))) / functions.length,
				open: functions.filter(({status}) => status === 'open').length / functions.length,
				tests: functions.map(each => testOf(each)),
			};

const testOf = ({name, status, explanation = 'It is still to be written.'}: Functions[number]): Tests[number] => {
	const test = {rule: functionsRule, title: `${name}() follows the rules`};
	if (status === 'open') {
		return {...test, status: 'skipped', message: 'It was seen neither to work nor to fail.'};
	}

	return status === 'wrong' || status === 'unwritten'
		? {...test, status: 'failed', message: explanation}
		: {...test, status: 'passed'};
};

const ownTestsPart = (verdict: TestsVerdict, weight: number): Required<Part> & {isUntestable: false} => ({
	rule: testsRule,
	weight,
	share: scoreOfTests(verdict) / 100,
	open: verdict.faults.filter(({status}) => status === 'no verdict').length / verdict.faults.length,
	isUntestable: false,
	tests: verdict.faults.map(fault => ({
		rule: testsRule,
		title: `${fault.demand}: a test catches the fault "${fault.text}"`,
		status: ({caught: 'passed', 'no verdict': 'skipped', endless: 'failed', missed: 'failed'} as const)[
			fault.status
		],
		message: describeFault(fault),
	})),
});

/** The functions that each structure rule is about. */
const structure = {
	S3: ['aufair_add', 'aufair_del'],
	S4: ['aufair_take_next'],
	S5: ['aufair_add', 'aufair_del', 'aufair_take_next'],
	S6: ['aufair_draw'],
};

/** The rule fails if any function breaks it, or if one of its own cannot run. It is open if one of those is. */
const structureTest = (rule: keyof typeof structure, functions: Functions): Tests[number] => {
	const own = functions.filter(({name}) => structure[rule].includes(name));
	const cannotRun = ({status, rule: broken = ''}: Functions[number]): boolean =>
		status === 'unwritten' || ['Crash', 'Hang'].includes(broken);
	const fault = functions.find(each => each.rule === rule) ?? own.find(each => cannotRun(each));
	const test = {rule, title: `${rule}: the check finds no fault`};
	if (fault !== undefined) {
		return {...test, status: 'failed', message: `See ${fault.name}().`};
	}

	return {...test, status: own.some(({status}) => status === 'open') ? 'skipped' : 'passed'};
};

const reductionFor = ({functions, otherPolicy, tests}: Findings): {factor: number; note?: string} => {
	if (functions?.every(each => creditOf(each) === 0)) {
		const note = 'No function has been seen to work. The tests that pass may be the work of the starter.';
		return {factor: 0, note: tests.length > 0 ? note : undefined};
	}

	const percent = `${100 * otherPolicyShare}%`;
	return otherPolicy === undefined
		? {factor: 1}
		: {
				factor: otherPolicyShare,
				note: `This is another policy, so it keeps ${percent} of its points. ${otherPolicy}`,
			};
};

/** The most that each part of a score can earn, in the order of the tables' columns. */
export const maximaOf = (rubric: Rubric): Array<Pick<RuleScore, 'rule' | 'maxPoints'>> =>
	scoreOf({tests: [], causes: [], ownTests: {faults: [], notes: [], needsReader: false}}, rubric).rules;

const rounded = (points: number, digits = 1): number => Math.round(10 ** digits * points) / 10 ** digits;
