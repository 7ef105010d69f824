import test from 'ava';
import {limitsFor, violations} from '../model/limits.js';
import {ModelQueue} from '../model/queue.js';
import {simulate} from '../model/simulate.js';
import {statisticsOf} from '../model/statistics.js';
import {uniformityOf} from '../model/uniformity.js';

const queueOf = (...weights) => {
	const queue = new ModelQueue();
	weights.forEach((weight, pid) => queue.add(pid, weight));
	return queue;
};

test('R4: an empty queue picks nothing', t => {
	t.is(queueOf().pick(), undefined);
});

test('R5: the first of the lowest weight is picked, and the others age', t => {
	const queue = queueOf(9, 4, 4);
	t.deepEqual(queue.pick(), {pid: 1, weight: 4});
	t.deepEqual(queue.waiting, [{pid: 0, weight: 8}, {pid: 2, weight: 3}]);
});

test('R6: at weight 0 the first to reach it is picked, and nobody ages', t => {
	const queue = queueOf(1, 1, 5);
	queue.pick();
	queue.add(3, 0);
	t.is(queue.pick().pid, 1);
	t.deepEqual(queue.waiting, [{pid: 2, weight: 4}, {pid: 3, weight: 0}]);
});

test('statistics of a known order', t => {
	// The waits are 1, 1 and 2; task 2 waited 4 turns for its first.
	t.deepEqual(statisticsOf([0, 1, 0, 1, 2, 0], 3), {fairness: 36 / 42, fewestTurns: 1, longestWait: 4, waitSpread: Math.sqrt(2 / 9)});
	t.like(statisticsOf([0, 1, 0, 1], 3), {fewestTurns: 0, longestWait: 4});
});

for (const [tasks, turns] of [[3, 300], [120, 1200]]) {
	test(`limits for ${tasks} tasks pass the model, and fail round robin and a lottery`, t => {
		const scenario = {tasks, turns, weights: 100};
		const limits = limitsFor(scenario);
		const judge = order => violations(statisticsOf(order, tasks), limits).join();
		t.deepEqual([...simulate(scenario, 200, 99)].map(judge).filter(Boolean), []);
		t.regex(judge(Array.from({length: turns}, (_, turn) => turn % tasks)), /^spread of waits is 0;/);
		// With a million weights, ageing counts for nothing.
		t.regex(judge([...simulate({...scenario, weights: 1e6}, 1, 3)][0]), /longest wait/);
	});
}

test('uniformity', t => {
	const flat = Array.from({length: 100}, (_, weight) => 500 + (weight % 2 ? 20 : -20));
	t.is(uniformityOf(flat).verdict, 'uniform');
	t.is(uniformityOf([...flat.slice(1), 0]).verdict, 'skewed');
	t.is(uniformityOf([3, 0, 0]).verdict, 'too few draws');
});
