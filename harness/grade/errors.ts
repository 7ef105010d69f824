/** A fault of the solution itself, such as code that does not compile. It is evidence, and costs points. */
export class SolutionError extends Error {
	override name = 'SolutionError';
}

/** A submission from which no solution can be taken, or not without a guess. It is not graded. */
export class SubmissionError extends Error {
	override name = 'SubmissionError';
}
