import test from 'ava';
import {limitsFor, requeueingLimitsFor, violations} from '../../model/fairness-limits.js';
import {simulateRequeueing} from '../../model/requeueing.js';
import {statisticsOf} from '../../model/statistics.js';

const scenario = {tasks: 120, turns: 1200, weights: 100};

test('tasks that wait again at the tail fit only the limits of that reading, which still fail round robin', t => {
	const order = simulateRequeueing(scenario, {way: 'at the tail', preemptionsPerSlice: 0.3}, 5000);
	const limits = requeueingLimitsFor(scenario, 0.3);
	const judge = (turns, by) => violations(statisticsOf(turns, scenario.tasks), by).join();
	t.regex(judge(order, limitsFor(scenario)), /spread of waits/);
	t.is(judge(order, limits), '');
	t.regex(
		judge(
			Array.from({length: 1200}, (_, turn) => turn % 120),
			limits,
		),
		/spread of waits is 0;/,
	);
});
