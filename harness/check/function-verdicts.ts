/**
 * Gives each function its verdict. Whether a solution is right depends only on how it behaves as a whole, since
 * students divide the work among the functions in different ways. Only after a failure are the answer's functions put
 * in place of the solution's: to confirm a suspect, and to judge the others.
 */
import {findCulprit} from './culprit.js';
import {explainFault} from './explain.js';
import {findDrawFault, findFault, play, type Fault, type Mix} from './find-fault.js';
import {functionNames, namesIn, type FunctionName} from './functions.js';
import {findOtherPolicy} from './other-policy.js';
import {scenariosFor} from './scenarios.js';
import {isReplaceable, isUsed, unwrittenIn} from './replaceable.js';
import {shrink} from './shrink.js';
import type {Solution} from './solution.js';
import type {Program} from './program.js';

export type FunctionVerdict = {name: FunctionName} & (
	| {status: 'right'}
	| {status: 'unwritten'}
	| {status: 'wrong'; rule: string; explanation: string}
	/** It depends on a faulty function in a way that the answer's version of that one cannot stand in for. */
	| {status: 'undecided'}
);

export type Verdicts = {
	functions: FunctionVerdict[];
	/** How many picks were checked. */
	picks: number;
	/** The evidence that the solution is another policy, and not AUFAIR with a mistake. */
	otherPolicy?: string;
};

export const judgeFunctions = async (solution: Solution, program: Program): Promise<Verdicts> => {
	const own: Mix = {program, parameters: solution.parameters, replaced: []};
	const [drawFault, first] = await Promise.all([findDrawFault(own), findFault(own)]);
	const unwritten = first.fault === undefined ? [] : unwrittenIn(solution).filter(name => name !== 'aufair_draw');
	const completed = {...own, replaced: unwritten};
	const {fault} = unwritten.length > 0 ? await findFault(completed) : first;
	const verdicts: FunctionVerdict[] = [
		...unwritten.map(name => ({name, status: 'unwritten' as const})),
		...(fault === undefined ? [] : await verdictsFrom(fault, completed, solution)),
	];

	// A solution that calls random32() by itself has no use for aufair_draw().
	if (drawFault !== undefined && (first.called.includes('aufair_draw') || isUsed('aufair_draw', solution))) {
		const isUnwritten = unwrittenIn(solution).includes('aufair_draw');
		verdicts.push(
			isUnwritten ? {name: 'aufair_draw', status: 'unwritten'} : await verdictOn(drawFault, own, solution),
		);
	}

	const verdictOf = (name: FunctionName): FunctionVerdict =>
		verdicts.find(verdict => verdict.name === name) ?? {name, status: 'right'};
	const otherPolicy = verdicts.length > 0 ? await findOtherPolicy(own) : undefined;
	return {functions: functionNames.map(name => verdictOf(name)), picks: first.picks, otherPolicy};
};

/** The verdict on a fault's function, and those on the faults that remain once that function is replaced. */
const verdictsFrom = async (fault: Fault, mix: Mix, solution: Solution): Promise<FunctionVerdict[]> => {
	const verdict = await verdictOn(fault, mix, solution);
	const next = {...mix, replaced: [...mix.replaced, verdict.name]};
	const {fault: remaining} = mix.replaced.includes(verdict.name) ? {} : await findFault(next);
	if (remaining === undefined) {
		return [verdict];
	}

	if (isReplaceable(verdict.name, solution)) {
		return [verdict, ...(await verdictsFrom(remaining, next, solution))];
	}

	// What remains may only be a mismatch between the solution's functions and the answer's.
	const [unproven, clean] = await Promise.all([failingInMixes(remaining, next, solution), cleanBeside(fault, mix)]);
	const undecided = unproven.filter(name => !clean.includes(name));
	return [verdict, ...undecided.map(name => ({name, status: 'undecided' as const}))];
};

const verdictOn = async (found: Fault, mix: Mix, solution: Solution): Promise<FunctionVerdict> => {
	const fault = found.events === undefined ? found : await shrink(found, mix);
	const culprit = await findCulprit(fault, mix, solution);
	const list = (names: FunctionName[]): string => names.map(each => `${each}()`).join(', ');
	const explanation = [
		await explainFault(fault, mix, solution.classFile.path),
		...(culprit === undefined ? ['The fault lies outside the eight functions, in the code that calls them.'] : []),
		...(culprit?.hint === undefined ? [] : [culprit.hint]),
		...(culprit?.others.length ? [`The fault may also lie in ${list(culprit.others)}.`] : []),
		...(mix.replaced.length > 0 ? [`A right version ran in place of your ${list(mix.replaced)}.`] : []),
	].join('\n');
	return {name: culprit?.name ?? 'aufair_pick', status: 'wrong', rule: fault.violation.rule, explanation};
};

/** The further functions that have to be replaced until the rest of the solution passes. */
const failingInMixes = async (fault: Fault | undefined, mix: Mix, solution: Solution): Promise<FunctionName[]> => {
	const name = fault && (await findCulprit(fault, mix, solution))?.name;
	if (name === undefined) {
		return [];
	}

	const next = {...mix, replaced: [...mix.replaced, name]};
	return [name, ...(await failingInMixes((await findFault(next)).fault, next, solution))];
};

/** One mistake can break any of the rules of its group. */
const groupOf = (rule: string): string => ({R2: 'R3', R6: 'R5'})[rule] ?? (rule.startsWith('R') ? rule : 'structure');

const minRightSteps = 100;

/** The functions that do their work beside the faulty one, and are suspected of no fault of another kind. */
const cleanBeside = async ({violation}: Fault, mix: Mix): Promise<FunctionName[]> => {
	const played = await play(mix, scenariosFor(mix.parameters));
	const others = played
		.flatMap(({violations}) => violations)
		.filter(({rule}) => groupOf(rule) !== groupOf(violation.rule));
	const calls = played.flatMap(({rightSteps}) => rightSteps).flatMap(({called}) => namesIn(called));
	return functionNames.filter(
		name =>
			calls.filter(each => each === name).length >= minRightSteps &&
			!others.some(({suspects}) => suspects.includes(name)),
	);
};
