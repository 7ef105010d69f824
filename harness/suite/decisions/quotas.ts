import {number, numbers} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';

const subjects = {
	loop: 'a loop that was in the class before, and which returns to it when the quota is lifted',
	forks: 'a chain of short-lived children',
	entries: 'short-lived tasks that enter the class under it',
};

export const quotaCases: GuestCase[] = [
	...Object.entries(subjects).map(([by, subject]): GuestCase => ({
		rule: 'D12',
		title: `a quota binds ${subject}`,
		needs: [needs.quota, needs.rescue],
		async run(t, context) {
			const shape = {used: number, elapsed: number, besideHog: number};
			const {used, elapsed, besideHog} = await context.observe('quota', {by}, shape);
			context.note(`under a quota of 20%, the share is ${((100 * used) / elapsed).toFixed(1)}%`);
			// A child's time is counted when it exits, which can add or drop one child.
			assertWithin(t, 'the share of the CPU', used / elapsed, 0.17, 0.22);
			t.is(besideHog, 0, 'without the quota, it ran beside a SCHED_OTHER hog');
		},
	})),
	{
		rule: 'R8',
		title: 'a SCHED_OTHER task that is moved out of a throttled cgroup gets the CPU by the next tick',
		machine: 'two',
		needs: [needs.quota],
		async run(t, context) {
			const {delays} = await context.observe('unthrottle', {}, {delays: numbers});
			const longest = context.ticks(Math.max(...delays));
			assertWithin(t, 'the longest that the AUFAIR loop ran on, in ticks', longest, 0, 1.5);
		},
	},
];
