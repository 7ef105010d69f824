/** The standard normal deviate that chance exceeds once in a million. */
const oneInAMillion = 4.753;

export type Uniformity = {draws: number; chiSquare: number; verdict: 'uniform' | 'skewed' | 'too few draws'};

/** Pearson's test of how often each weight was drawn. */
export const uniformityOf = (counts: number[]): Uniformity => {
	const draws = counts.reduce((sum, count) => sum + count, 0);
	const expected = draws / counts.length;
	const chiSquare = draws === 0 ? 0 : counts.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
	if (expected < 10) {
		return {draws, chiSquare, verdict: 'too few draws'};
	}

	// Wilson and Hilferty: the cube root of a chi-square variable is nearly normal.
	const freedom = counts.length - 1;
	const variance = 2 / (9 * freedom);
	const deviate = (Math.cbrt(chiSquare / freedom) - 1 + variance) / Math.sqrt(variance);
	return {draws, chiSquare, verdict: deviate > oneInAMillion ? 'skewed' : 'uniform'};
};
