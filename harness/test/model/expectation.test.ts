import test from 'ava';
import {expectationOf} from '../../model/expectation.js';
import {chiSquare, histogramOf} from '../../model/histogram.js';
import {simulateVariant} from '../../model/ring.js';

for (const [what, tasks, variant] of [
	['last in, first out', 120, {front: 'all'}],
	['weights of 0 to 89', 10, {range: [0, 0.9]}],
]) {
	test(`the waits of ${tasks} tasks tell ${what} from the rules`, t => {
		const scenario = {tasks, turns: 40_000, weights: 100};
		const {histogram, limit} = expectationOf(scenario, {});
		const passes = (tried, seed) =>
			chiSquare(histogramOf(simulateVariant(scenario, tried, seed)), histogram) <= limit;
		const seeds = [1001, 1002, 1003, 1004, 1005];
		t.deepEqual(
			seeds.map(seed => [passes({}, seed), passes(variant, seed)]),
			seeds.map(() => [true, false]),
		);
	});
}
