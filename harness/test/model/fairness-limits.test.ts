import test from 'ava';
import {limitsFor, violations} from '../../model/fairness-limits.js';
import {simulate} from '../../model/simulate.js';
import {statisticsOf} from '../../model/statistics.js';

for (const [tasks, turns] of [
	[3, 300],
	[120, 1200],
]) {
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
