/** npm run false-alarms [RUNS]: how often the statistics of a whole run of the suite reject a right model. */
import {defaults} from '../../../kernel-patch/parameters.js';
import {runMain} from '../../cli/run-main.js';
import {expectationOf} from '../../model/expected-waits.js';
import {chiSquare, histogramOf} from '../../model/histogram.js';
import {limitsFor, violations} from '../../model/fairness-limits.js';
import {simulateVariant, type Variant} from '../../model/variants.js';
import type {Scenario} from '../../model/simulate.js';
import {statisticsOf} from '../../model/statistics.js';
import {samples, type Sample} from '../../suite/judges/fairness.js';
import {longSamples, rightVariants, ties, yieldSamples, yieldTolerance} from '../../suite/judges/order.js';

/** Whether it rejects the run with this number. */
type Check = (run: number) => boolean;

const scenarioOf = (sample: Sample): Scenario => ({...sample, weights: defaults.weights});

// The limits come from lower seeds.
let seed = 1000;

const byLimits = (sample: Sample, variants: Variant[]): Check => {
	const limits = limitsFor(scenarioOf(sample));
	return run => {
		const order = simulateVariant(scenarioOf(sample), variants[run % variants.length] ?? {}, seed++);
		return violations(statisticsOf(order, sample.tasks), limits).length > 0;
	};
};

// Only against its own variant. The suite also accepts a fit to any other, and so rejects no more than this.
const byHistogram = (sample: Sample, variants: Variant[], tolerance = 1, twists: Variant[] = [{}]): Check => {
	const expectations = variants.map(variant => ({variant, ...expectationOf(scenarioOf(sample), variant)}));
	return run => {
		const {variant = {}, histogram = [], limit = 0} = expectations[run % variants.length] ?? {};
		const twist = twists[run % twists.length];
		const order = simulateVariant(scenarioOf(sample), {...variant, ...twist}, seed++);
		return chiSquare(histogramOf(order), histogram) > limit * tolerance;
	};
};

await runMain(async ([runs = '4000']) => {
	const {blocking, yielding} = rightVariants;
	const expiring = yielding.filter(({rejoinsFirst}) => rejoinsFirst !== 'competing');
	const {three, many, oneAndLoops, threeAndLoops, manyAndLoops, threeLong, manyLong} = samples;
	const ofT2 = [three, many, oneAndLoops, threeAndLoops, manyAndLoops].map(sample => byLimits(sample, blocking));
	const ofOurs = byLimits(manyLong, [{}]);
	const checks = [
		...longSamples.map(sample => byHistogram(sample, blocking)),
		...yieldSamples.map(sample => byHistogram(sample, yielding, yieldTolerance, ties)),
		...[three, many].map(sample => byLimits(sample, expiring)),
		// T2 has six ways to block, and five tests of our own decisions take the same long sample.
		...Array.from({length: 6}, () => ofT2).flat(),
		...Array.from({length: 5}, () => ofOurs),
		byLimits(threeLong, [{}]),
	];

	let rejected = 0;
	for (let run = 0; run < Number(runs); run++) {
		rejected += checks.some(check => check(run)) ? 1 : 0;
	}

	console.log(`${rejected} of ${runs} whole runs rejected, each with ${checks.length} samples`);
	return 0;
});
