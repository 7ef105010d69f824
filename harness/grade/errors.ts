/** A fault of one submission. It is reported in that submission's row, and grading goes on with the others. */
export class SubmissionError extends Error {
	override name = 'SubmissionError';
}
