/**
 * Gives each function its verdict, by three rules. A function is right only if it has worked in a complete run that
 * passed. It is wrong only by a failure of the solution's own code, which a right version of it mends. The rest
 * is open.
 */
import {confirmSuspect, findUnplacedFailure} from './blame.js';
import {findBlanks, type Blanks} from './blanks.js';
import {ownCode, type Mix} from './driver.js';
import {drawExperiment} from './experiments.js';
import {explainFailure, type Fault} from './explain.js';
import {functionNames, listOf, type FunctionName} from './functions.js';
import {findPassingMixes} from './mixes.js';
import {findOtherPolicy} from './other-policy.js';
import type {Program} from './program.js';
import {hasFailed, play, runCompletely, type CompleteRun, type Failure} from './trials.js';

export type FunctionVerdict = {name: FunctionName} & (
	| {status: 'right' | 'unwritten' | 'open'}
	/** The solution does its work elsewhere, and never calls it. */
	| {status: 'unneeded'}
	/** A right version of any of the `alternatives` would mend the same fault. */
	| ({status: 'wrong'; alternatives: FunctionName[]} & Fault)
);

export type Verdicts = {
	functions: FunctionVerdict[];
	/** How many picks of the solution's own code were checked. */
	picks: number;
	/** The run that has earned the right functions their credit. */
	passedAs?: Mix;
	/** A failure that no single function could be shown to cause. */
	unplaced?: Fault;
	/** The evidence that the solution is another policy, and not AUFAIR with a mistake. */
	otherPolicy?: string;
};

export const judgeFunctions = async (program: Program): Promise<Verdicts> => {
	const [own, [drawn]] = await Promise.all([
		runCompletely(program, ownCode),
		play(program, [drawExperiment(program.parameters)], [ownCode]),
	]);
	const drawFailure = drawn && hasFailed(drawn) ? drawn : undefined;
	const {picks, called} = own;
	if (own.failures.length === 0 && (drawFailure === undefined || !called.includes('aufair_draw'))) {
		const functions = functionNames.map(
			name => ({name, status: called.includes(name) ? 'right' : 'unneeded'}) as const,
		);
		return {functions, picks, passedAs: ownCode};
	}

	const [blanks, otherPolicy] = await Promise.all([findBlanks(program), findOtherPolicy(program, drawn)]);
	const forced = functionNames.filter(name => (name === 'aufair_draw' ? drawFailure : blanks.givesUp.includes(name)));
	const failedTrials = own.failures.map(({trial}) => trial);
	const passed = await findPassingMixes(program, forced, failedTrials);
	const evidence = {program, own, drawFailure, blanks, passed};
	const functions = await Promise.all(functionNames.map(async name => verdictOn(name, evidence)));
	return {
		functions,
		picks,
		passedAs: passed[0]?.mix,
		unplaced: await unplacedFault(functions, evidence),
		otherPolicy,
	};
};

type Evidence = {program: Program; own: CompleteRun; drawFailure?: Failure; blanks: Blanks; passed: CompleteRun[]};

const verdictOn = async (name: FunctionName, evidence: Evidence): Promise<FunctionVerdict> => {
	const {program, own, drawFailure, blanks, passed} = evidence;
	const replacing = passed.find(({mix, called}) => mix.replaced.includes(name) && called.includes(name))?.mix;
	if (passed[0] !== undefined && replacing === undefined) {
		const ifUncalled = own.called.includes(name) ? 'open' : 'unneeded';
		return {name, status: passed[0].called.includes(name) ? 'right' : ifUncalled};
	}

	if (blanks.all.includes(name)) {
		return {name, status: 'unwritten'};
	}

	const failure =
		name === 'aufair_draw' ? drawFailure : replacing && (await confirmSuspect(program, name, replacing, own));
	if (failure === undefined) {
		return {name, status: 'open'};
	}

	const elsewhere = passed.filter(({mix}) => !mix.replaced.includes(name)).flatMap(({mix}) => mix.replaced);
	const alternatives = functionNames.filter(each => elsewhere.includes(each) && !replacing?.replaced.includes(each));
	const fault = await explainFailure(program, failure, replacing && {...replacing, replaced: [name]});
	const proof = `This passes with a right ${listOf([name, ...alternatives], 'disjunction')} in place of yours.`;
	return {name, status: 'wrong', alternatives, ...fault, explanation: `${fault.explanation}\n${proof}`};
};

const unplacedFault = async (
	functions: FunctionVerdict[],
	{program, own, passed}: Evidence,
): Promise<Fault | undefined> => {
	const namesOf = (...statuses: Array<FunctionVerdict['status']>): FunctionName[] =>
		functions.filter(({status}) => statuses.includes(status)).map(({name}) => name);
	if (namesOf('open').length === 0) {
		return undefined;
	}

	const faulty = {replaced: namesOf('wrong', 'unwritten'), layout: passed[0]?.mix.layout ?? 0};
	const failure = await findUnplacedFailure(program, own, {faulty, blank: namesOf('unwritten')});
	return failure && explainFailure(program, failure, passed[0]?.mix);
};
