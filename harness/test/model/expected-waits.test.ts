import test from 'ava';
import {expectationOf} from '../../model/expected-waits.js';
import {chiSquare, histogramOf} from '../../model/histogram.js';
import {simulateVariant} from '../../model/variants.js';
import {longSamples} from '../../suite/judges/order.js';

const [, many, ten] = longSamples;

for (const [what, sample, right, wrong] of [
	['last in, first out', many, {}, {front: 'all'}],
	['last in, first out at every weight', many, {front: 'above 0'}, {front: 'all'}],
	['taking the last of weight 0', many, {back: 'above 0'}, {back: 'at 0'}],
	['weights of 0 to 89', ten, {}, {range: [0, 0.9]}],
]) {
	test(`the waits of ${sample.tasks} tasks distinguish ${what} from the nearest correct variant`, t => {
		const scenario = {...sample, weights: 100};
		const {histogram, limit} = expectationOf(scenario, right);
		const passes = (tried, seed) =>
			chiSquare(histogramOf(simulateVariant(scenario, tried, seed)), histogram) <= limit;
		const seeds = [1001, 1002, 1003, 1004, 1005];
		t.deepEqual(
			seeds.map(seed => [passes(right, seed), passes(wrong, seed)]),
			seeds.map(() => [true, false]),
		);
	});
}
