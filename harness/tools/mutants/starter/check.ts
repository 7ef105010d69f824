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

	return result.functions.filter(({status}) => status !== 'right' && status !== 'unneeded');
};

/**
 * The check is right about a slip if it blames the slip's function, and no other for a fault of its own. It is unsure
 * if it leaves that function open, as it must where no right one fits beside the solution's others.
 */
export const checkSlip = async (slip: Slip): Promise<{outcome: FaultOutcome; named: string[]}> => {
	const faults = await faultsIn(withSlip(slip));
	const named = faults.map(fault => `${fault.name} ${fault.status === 'wrong' ? fault.rule : fault.status}`);
	const verdict = faults.find(({name}) => name === slip.function);
	const excused = [slip.function, ...(verdict?.status === 'wrong' ? verdict.alternatives : [])];
	if (verdict === undefined || faults.some(({name, status}) => status !== 'open' && !excused.includes(name))) {
		const ifCaught = slip.isAmbiguous ? 'unsure' : 'wrong';
		return {outcome: faults.length === 0 ? 'not caught' : ifCaught, named};
	}

	return {outcome: verdict.status === 'open' ? 'unsure' : 'right', named};
};
