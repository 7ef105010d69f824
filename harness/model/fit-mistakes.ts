import {mean, sum, variance} from 'simple-statistics';
import {distance, histogramOf, type Histogram} from './histogram.js';
import {mistakes, neverRedrawn, type Mistake} from './mistakes.js';
import {simulateVariant, type Variant} from './variants.js';
import type {Scenario} from './simulate.js';

/** An order of turns that a kernel gave. */
export type Observed = {scenario: Scenario; order: number[]};

/**
 * The known mistakes that explain the observed orders of turns, with the best fit first. A single result is a clear
 * diagnosis. The list is empty if even the best fit leaves too much unexplained, as when a solution has several
 * mistakes.
 */
export const fitMistakes = (observed: Observed[]): Mistake[] => {
	if (observed.some(sample => waitDependsOnTask(sample))) {
		return [neverRedrawn];
	}

	const run = (variant: Variant, seed: number): Histogram[] =>
		observed.map(({scenario}) => histogramOf(simulateVariant(scenario, variant, seed)));
	const seen = observed.map(({order}) => histogramOf(order));
	const ranked = mistakes
		.flatMap(mistake =>
			mistake.variants.map(variant => ({mistake, variant, gap: gapBetween(seen, run(variant, 1))})),
		)
		.sort((a, b) => a.gap - b.gap);
	const [best] = ranked;
	if (best === undefined) {
		return [];
	}

	// Two runs of one model differ too, and more so if its tasks starve.
	const noise = mean([2, 3, 4].map(seed => gapBetween(run(best.variant, seed), run(best.variant, 1))));
	const explainsAll = best.gap < 2.5 * noise;
	const explainsMost = best.gap < 0.02 * gapBetween(seen, run({}, 1));
	const close = ranked.filter(({gap}) => gap <= 1.5 * best.gap + rounding);
	return explainsAll || explainsMost ? [...new Set(close.map(({mistake}) => mistake))] : [];
};

const rounding = 1e-9;

const gapBetween = (a: Histogram[], b: Histogram[]): number =>
	sum(a.map((each, index) => distance(each, b[index] ?? [])));

// If weights are never redrawn, no two runs have the same histogram, so none can be fitted. But the length of a wait
// then depends mostly on which task is waiting, and that can be detected.
const waitDependsOnTask = ({scenario, order}: Observed): boolean => {
	const waits = Array.from({length: scenario.tasks}, (): number[] => []);
	const previous: number[] = [];
	for (const [turn, task] of order.entries()) {
		const before = previous[task];
		waits[task]?.push(...(before === undefined ? [] : [turn - before]));
		previous[task] = turn;
	}

	if (waits.some(own => own.length < 50)) {
		return false;
	}

	const withinTasks = sum(waits.map(own => variance(own) * own.length)) / order.length;
	const overall = variance(waits.flat());
	return overall > 1 && withinTasks < 0.2 * overall;
};
