import {mean, sampleVariance} from 'simple-statistics';
import {chiSquare, histogramOf, type Histogram} from './histogram.js';
import {simulateVariant, type Variant} from './variants.js';
import type {Scenario} from './simulate.js';

/** The expected histogram of a variant's waits. The chi-square of that variant's own runs stays below `limit`. */
export type Expectation = {histogram: Histogram; limit: number};

const runs = 100;

/**
 * The limit lies this many standard deviations above the mean. That is far more than chance needs, because the mean and
 * the variance are themselves estimates.
 */
const deviations = 8;

/** Waits are correlated, so chi-square does not have its textbook distribution. The model's own runs give the limit. */
export const expectationOf = (scenario: Scenario, variant: Variant): Expectation => {
	const histogram: Histogram = [];
	const samples = Array.from({length: runs}, (_, seed) => {
		const order = simulateVariant(scenario, variant, seed);
		histogramOf(order, histogram);
		return histogramOf(order);
	});
	const values = samples.map(sample => chiSquare(sample, histogram));

	// The values are treated as a scaled chi-square variable, whose cube root is nearly normal.
	const average = mean(values);
	const spread = average === 0 ? 0 : sampleVariance(values) / (9 * average ** 2);
	return {histogram, limit: average * (1 - spread + deviations * Math.sqrt(spread)) ** 3};
};
