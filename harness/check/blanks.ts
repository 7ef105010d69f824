/** Finds the functions that are still to be written, by what they do and not by what they say. */
import {ownCode, runDriver, type Step} from './driver.js';
import {functionNames, maskOf, type FunctionName} from './functions.js';
import type {Program} from './program.js';

/** `givesUp` are those that also end every run, as TO_WRITE() and BUG() do. */
export type Blanks = {all: FunctionName[]; givesUp: FunctionName[]};

/** A blank function follows no pointer that it is given, calls no other, draws nothing, and has only one result. */
export const findBlanks = async (program: Program): Promise<Blanks> => {
	const {played} = await runDriver(
		program,
		functionNames.map((_, task) => ({events: [{kind: 'probe', task}], mix: ownCode})),
	);
	const stepOf = (name: FunctionName): Step | undefined => played[functionNames.indexOf(name)]?.steps[1];
	const all = functionNames.filter(name => {
		const step = stepOf(name);
		const isIdle = step?.result === 0 && step.called === maskOf([name]) && step.randomWords + step.otherWords === 0;
		return isIdle && (step.stop === undefined || step.stop.kind === 'given up');
	});
	return {all, givesUp: all.filter(name => stepOf(name)?.stop !== undefined)};
};
