import {expectationOf} from '../../model/expected-waits.js';
import type {Observed} from '../../model/fit-mistakes.js';
import {chiSquare, histogramOf} from '../../model/histogram.js';
import type {Variant} from '../../model/variants.js';
import {statisticsOf} from '../../model/statistics.js';
import {cachedModelResult} from './model-cache.js';

/**
 * Samples with few tasks show mistakes in the range of weights and in the search. The one with several tasks in each
 * list shows what happens at weight 0.
 */
export const longSamples = [
	{tasks: 3, turns: 20_000},
	{tasks: 480, turns: 40_000},
	{tasks: 10, turns: 40_000},
] as const;

export const twoCpuSample = {tasks: 10, turns: 4000} as const;

export const yieldSamples = [longSamples[0], longSamples[2]];

/**
 * The chi-square limit is multiplied by this for tasks that yield. There are more correct ways to yield than those in
 * `rejoining`, such as with other tie-breaks, and their waits differ a little.
 */
export const yieldTolerance = 3;

/** The rules do not say which of two equal weights above 0 is first. */
export const ties: Variant[] = [{}, {front: 'above 0'}, {back: 'above 0'}];

const rejoining: Variant[] = [
	{},
	{rejoinsFirst: 'skipped'},
	{rejoinsFirst: 'skipped', agesByPick: true},
	{rejoinsFirst: 'competing'},
];

/** A task that blocks can only rejoin after the pick. One that yields may do so before, and even win again. */
export const rightVariants = {blocking: ties, yielding: rejoining};

/** Describes how the distribution of waits is wrong. Resolves to undefined if it matches one of `variants`. */
export const describeOrderMismatch = async (
	{scenario, order}: Observed,
	variants: Variant[],
	tolerance = 1,
): Promise<string | undefined> => {
	const seen = histogramOf(order);
	const misses = [];
	const winsAgain = (seen[0] ?? 0) > order.length / 1000;
	const alike = variants.filter(({rejoinsFirst}) => (rejoinsFirst === 'competing') === winsAgain);
	for (const variant of alike.length > 0 ? alike : variants) {
		const {histogram, limit} = await cachedModelResult(expectationOf, scenario, variant);
		const value = chiSquare(seen, histogram);
		if (value <= limit * tolerance) {
			return undefined;
		}

		misses.push({value, limit: limit * tolerance, longest: histogram.length - 1});
		// The other variants are close to this one, so they would miss too, and each takes seconds to compute.
		if (value > 10 * limit) {
			break;
		}
	}

	const {value = 0, limit = 0, longest = 0} = misses[0] ?? {};
	const waits = `the longest is ${statisticsOf(order, scenario.tasks).longestWait} turns, and the model's ${longest}`;
	const measure = `chi-square is ${value.toFixed(0)}, and may be ${limit.toFixed(0)}`;
	return `the waits of ${scenario.tasks} tasks are not those of the rules: ${measure}; ${waits}`;
};
