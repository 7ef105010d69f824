import {defaultLineName, lineOf} from '../../../../kernel-patch/lines/index.js';
import type {Line} from '../../../../kernel-patch/lines/line.js';
import {resolveParameters} from '../../../../kernel-patch/parameters.js';
import type {FunctionVerdict} from '../../../check/function-verdicts.js';
import {checkSolution, type CheckResult} from '../../../check/index.js';
import {openSandbox} from '../../../host/sandbox/index.js';
import type {FaultOutcome} from '../outcome.js';
import type {Slip} from './slips.js';
import {solutionWith, withSlip} from './solutions.js';

export const checkFunctions = async (functions: string, lineName = defaultLineName): Promise<CheckResult> => {
	const line = (await lineOf(lineName)) as Line;
	return checkSolution(solutionWith(functions, line, resolveParameters({}, line)), await openSandbox());
};

/** Resolves to the verdicts of `aufair check` on the functions that it does not find right. */
export const faultsIn = async (functions: string, lineName = defaultLineName): Promise<FunctionVerdict[]> => {
	const result = await checkFunctions(functions, lineName);
	if (result.status === 'not checked') {
		throw new Error(result.reason);
	}

	return result.functions.filter(({status}) => status !== 'right');
};

/** The check is right about a slip if it blames just one function, and names the slip's function or its rule. */
export const checkSlip = async (slip: Slip): Promise<{outcome: FaultOutcome; named: string[]}> => {
	const faults = await faultsIn(withSlip(slip));
	const named = faults.map(fault => `${fault.name} ${fault.status === 'wrong' ? fault.rule : fault.status}`);
	const [blamed, ...others] = faults.filter(fault => fault.status === 'wrong');
	if (blamed === undefined) {
		return {outcome: 'not caught', named};
	}

	const isRight = others.length === 0 && (blamed.name === slip.function || slip.rules.includes(blamed.rule));
	return {outcome: isRight ? 'right' : 'wrong', named};
};
