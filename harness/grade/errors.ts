import {InputError} from '../errors.js';

/** The teacher's base cannot be used. That is bad input, and ends the run. */
export class BadBase extends InputError {}

/** A fault of the solution itself, such as code that does not compile. It is evidence, and costs points. */
export class SolutionError extends Error {
	override name = 'SolutionError';
}

/** A submission from which no solution can be taken, or not without a guess. It is not graded. */
export class SubmissionError extends Error {
	override name = 'SubmissionError';

	/** The student is told `reason`. The teacher also gets `advice`. */
	constructor(
		readonly reason: string,
		advice?: string,
	) {
		super(advice === undefined ? reason : `${reason} ${advice}`);
	}
}
