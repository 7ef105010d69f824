import type {FunctionName} from './functions.js';

/** A step that no reading of the rules allows. */
export class Violation extends Error {
	/** The index of the step, which the judge fills in. */
	step = 0;

	constructor(
		readonly rule: string,
		/** The functions that may be at fault, the likeliest first. */
		readonly suspects: FunctionName[],
		message: string,
		/** The CPU whose queue shows it, if that is not the CPU of the step. */
		readonly cpu?: number,
	) {
		super(message);
	}
}

/** Tasks are called A to Z, then A1 and so on, so that no reader takes one for a weight or a list. */
export const nameOf = (task: number): string =>
	String.fromCodePoint(65 + (task % 26)) + (task < 26 ? '' : Math.floor(task / 26));
