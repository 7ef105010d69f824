import {number} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';
import {assertFair, samples} from '../judges/fairness.js';
import {assertSlices} from '../judges/slices.js';
import {turnLog} from '../judges/turn-log.js';

const meddling = {
	nice: 'renicing',
	affinity: 'setting affinity',
	policy: 'setting the policy again',
	cgroup: 'moving cgroup',
};
const needsOf = {nice: [], affinity: [needs.smp], policy: [], cgroup: [needs.cgroup('cpu')]};
type Meddle = keyof typeof meddling;

const effects = {
	first: 'the task itself, refills no slice',
	outsider: 'a task that pauses the turn, leaves the rest of the slice',
};

/**
 * Only one task makes the call on itself. Two could share a kernel lock, and one that slept on it would lose its turn
 * before it could log that turn. The other's two turns would then look like one.
 */
const keepsSlice = (meddle: Meddle, by: 'first' | 'outsider'): GuestCase => ({
	rule: by === 'first' ? 'D3' : 'D2',
	title: `${meddling[meddle]}, by ${effects[by]}`,
	needs: needsOf[meddle],
	async run(t, context) {
		const turns = 9;
		// Two tasks alternate, so the first is sure to get turns.
		const {tasks, slack} = by === 'first' ? {tasks: 2, slack: 0} : {tasks: 3, slack: 0.05};
		const log = await context.observe('turns', {tasks, turns, meddle, by}, {...turnLog, meddled: number});
		assertSlices(t, context, log, {turns, slack});
		assertWithin(t, 'the number of calls', log.meddled, (turns * context.parameters.slice) / 50, Infinity);
	},
});

const keepsPlace = (meddle: Meddle): GuestCase => ({
	rule: 'D3',
	title: `${meddling[meddle]} on every turn does not cost a waiting task its place`,
	needs: needsOf[meddle],
	async run(t, context) {
		const {order, meddled} = await context.observe(
			'turns',
			{...samples.manyLong, end: 'yield', meddle, by: 'others'},
			{...turnLog, meddled: number},
		);
		await assertFair(t, context, order, samples.manyLong);
		assertWithin(t, 'the number of calls', meddled, 0.9 * samples.manyLong.turns, Infinity);
	},
});

export const turnCases: GuestCase[] = [
	{
		rule: 'D1',
		title: 'a task that yields never gets the next turn, and 20,000 turns of 3 tasks match the model',
		async run(t, context) {
			const {order} = await context.observe('turns', {...samples.threeLong, end: 'yield'}, turnLog);
			t.is(order.filter((task, turn) => task === order[turn - 1]).length, 0, 'a task had two turns in a row');
			await assertFair(t, context, order, samples.threeLong);
		},
	},
	...(['nice', 'affinity', 'policy', 'cgroup'] as const).map(meddle => keepsSlice(meddle, 'outsider')),
	...(['affinity', 'policy'] as const).map(meddle => keepsSlice(meddle, 'first')),
	...(['nice', 'affinity', 'policy'] as const).map(meddle => keepsPlace(meddle)),
	{
		rule: 'D4',
		title: 'sched_yield() ends a turn, and 6,000 turns of 120 tasks match the model',
		async run(t, context) {
			const {order} = await context.observe('turns', {...samples.manyLong, end: 'yield'}, turnLog);
			await assertFair(t, context, order, samples.manyLong);
		},
	},
	{
		rule: 'D5',
		title: 'a waking AUFAIR task does not preempt another',
		async run(t, context) {
			const log = await context.observe('blocking', {call: 'pipe', tasks: 3, loops: 2, turns: 60}, turnLog);
			assertSlices(t, context, log, {turns: 60, of: ({task}) => task >= 3});
		},
	},
];
