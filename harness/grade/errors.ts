/** What is wrong with one submission. It becomes that one's row, and the others go on. */
export class SubmissionError extends Error {
	override name = 'SubmissionError';
}
