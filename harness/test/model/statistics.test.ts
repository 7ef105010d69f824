import test from 'ava';
import {statisticsOf} from '../../model/statistics.js';

test('statistics of a known order', t => {
	// The waits are 1, 1 and 2; task 2 waited 4 turns for its first.
	t.deepEqual(statisticsOf([0, 1, 0, 1, 2, 0], 3), {
		fairness: 36 / 42,
		fewestTurns: 1,
		longestWait: 4,
		waitSpread: Math.sqrt(2 / 9),
	});
	t.like(statisticsOf([0, 1, 0, 1], 3), {fewestTurns: 0, longestWait: 4});
});
