/** A step that no reading of the rules allows. */
export class Violation extends Error {
	/** The index of the step, which the judge fills in. */
	step = 0;
	/** The tasks that waited before that step, with the weights that the rules give them now, and gave them then. */
	waiting?: Array<{task: number; weights: number[]; joinedAt: number[]}>;

	constructor(
		/** One of the exercise's rules, or else Crash, Hang or Warning. */
		readonly rule: string,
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

/** Says which weights a task may have, as in "weight 4 or 5". */
export const describeWeights = (weights: number[]): string =>
	weights.length > 2
		? `a weight from ${Math.min(...weights)} to ${Math.max(...weights)}`
		: `weight ${weights.toSorted((a, b) => a - b).join(' or ')}`;
