import {median, quantile} from 'simple-statistics';
import {flag, numbers} from '../../guest/commands/observations.js';
import type {GuestCase} from '../../test-case/definition.js';
import {assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';

/** With 100 weights, most lists have tasks in both samples, so a search through the lists costs the same. */
const [few, many] = [200, 1100];

export const pickCostCase: GuestCase = {
	rule: 'S4',
	title: 'a pick among 1,100 tasks costs no more than one among 200',
	async run(t, context) {
		const samples = [];
		for (const tasks of [few, many]) {
			const {complete, gaps} = await context.observe('pick-cost', {tasks}, {complete: flag, gaps: numbers});
			const seen = `not all of ${tasks} tasks that were woken got the CPU`;
			assertRule(t, context, complete && gaps.length > 0, {seen, cause: causes.lostTask});
			samples.push(gaps);
		}

		// Among many tasks only one pick in eleven ages the others, so the dear picks are compared.
		const [amongFew = 0, amongMany = 0] = samples.map(gaps => quantile(gaps, 0.95));
		const growth = (amongMany - amongFew) / median(samples[0] ?? []);
		const ratio = (amongMany / amongFew).toFixed(2);
		const seen = `among ${many} tasks, a slow switch takes ${ratio} times as long as among ${few}`;
		context.note(seen);
		// That is about two instructions for each further task, or for each further list that has tasks.
		const limit = 0.7 * Math.max(1, context.parameters.weights / 100);
		assertRule(t, context, growth <= limit, {seen, cause: causes.pickCost});
	},
};
