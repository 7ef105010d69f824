import test from 'ava';
import {simulateVariant} from '../../model/variants.js';
import {simulate} from '../../model/simulate.js';

test('from the same draws, the ring gives the order of the plain model', t => {
	for (const [tasks, weights] of [
		[2, 100],
		[10, 7],
		[120, 100],
	]) {
		const scenario = {tasks, turns: 3000, weights};
		t.deepEqual(simulateVariant(scenario, {}, 5), [...simulate(scenario, 1, 5)][0]);
	}
});

test('a task that rejoins first wins again only if it is not skipped', t => {
	const repeats = rejoinsFirst =>
		simulateVariant({tasks: 3, turns: 300, weights: 100}, {rejoinsFirst}, 1).some(
			(task, turn, order) => task === order[turn - 1],
		);
	t.deepEqual([repeats('skipped'), repeats('competing')], [false, true]);
});
