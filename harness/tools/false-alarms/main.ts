/**
 * npm run false-alarms [RUNS]: measures how often the statistical tests of a whole suite run reject a correct model.
 * It fails if that is more often than the manual says.
 */
import {defaults} from '../../../kernel-patch/parameters.js';
import {runMain} from '../../cli/run-main.js';
import {InputError} from '../../errors.js';
import {expectationOf} from '../../model/expected-waits.js';
import {chiSquare, histogramOf} from '../../model/histogram.js';
import {limitsFor, violations} from '../../model/fairness-limits.js';
import {simulateVariant, type Variant} from '../../model/variants.js';
import type {Scenario} from '../../model/simulate.js';
import {statisticsOf} from '../../model/statistics.js';
import {exitStatus} from '../../status.js';
import {samples, type Sample} from '../../suite/judges/fairness.js';
import {
	longSamples,
	rightVariants,
	ties,
	twoCpuSample,
	yieldSamples,
	yieldTolerance,
} from '../../suite/judges/order.js';

/** Simulates the run with this number, and returns whether one statistical test rejects it. */
type Check = (run: number) => boolean;

const scenarioOf = (sample: Sample): Scenario => ({...sample, weights: defaults.weights});

// The limits were computed from the seeds below 1000, so those are not used again.
let seed = 1000;

const byLimits = (sample: Sample, variants: Variant[]): Check => {
	const limits = limitsFor(scenarioOf(sample));
	return run => {
		const order = simulateVariant(scenarioOf(sample), variants[run % variants.length] ?? {}, seed++);
		return violations(statisticsOf(order, sample.tasks), limits).length > 0;
	};
};

// A run is compared only with its own variant. The suite also accepts a fit to any other, so it rejects no more often.
const byHistogram = (sample: Sample, variants: Variant[], tolerance = 1, tieBreaks: Variant[] = [{}]): Check => {
	const expectations = variants.map(variant => ({variant, ...expectationOf(scenarioOf(sample), variant)}));
	return run => {
		const {variant = {}, histogram = [], limit = 0} = expectations[run % variants.length] ?? {};
		const tieBreak = tieBreaks[run % tieBreaks.length];
		const order = simulateVariant(scenarioOf(sample), {...variant, ...tieBreak}, seed++);
		return chiSquare(histogramOf(order), histogram) > limit * tolerance;
	};
};

const highestRate = 1 / 1000;

await runMain(async ([runs = '4000']) => {
	if (!/^[1-9]\d*$/.test(runs)) {
		throw new InputError(`Expected a number of runs, not "${runs}".`);
	}

	const {blocking, yielding} = rightVariants;
	const expiring = yielding.filter(({rejoinsFirst}) => rejoinsFirst !== 'competing');
	const {three, many, oneAndLoops, threeAndLoops, manyAndLoops, threeLong, manyLong} = samples;
	const blockingChecks = [three, many, oneAndLoops, threeAndLoops, manyAndLoops].map(sample =>
		byLimits(sample, blocking),
	);
	const longSampleCheck = byLimits(manyLong, [{}]);
	const checks = [
		...[...longSamples, twoCpuSample].map(sample => byHistogram(sample, blocking)),
		...yieldSamples.map(sample => byHistogram(sample, yielding, yieldTolerance, ties)),
		...[three, many].map(sample => byLimits(sample, expiring)),
		// The tests of blocking calls (T2) use six calls, and five tests of this project's decisions take the same long
		// sample.
		...Array.from({length: 6}, () => blockingChecks).flat(),
		...Array.from({length: 5}, () => longSampleCheck),
		byLimits(threeLong, [{}]),
	];

	let rejected = 0;
	for (let run = 0; run < Number(runs); run++) {
		rejected += checks.some(check => check(run)) ? 1 : 0;
	}

	console.log(`${rejected} of ${runs} whole runs rejected, each with ${checks.length} samples`);
	return rejected > Number(runs) * highestRate ? exitStatus.failedTest : exitStatus.success;
});
