import {number} from '../../guest/commands/observations.js';
import type {GuestCase} from '../../test-case/definition.js';
import {assertWithin, assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';
import {assertFair, samples, type Sample} from '../judges/fairness.js';
import {preemptionOf} from '../judges/preemption.js';
import {assertComplete, turnLog} from '../judges/turn-log.js';
import {assertIdles} from './fairness.js';

const calls = ['nanosleep', 'pipe', 'poll', 'futex', 'waitpid', 'signal'];

const blockingCase = (call: string, sample: Sample, loops: number): GuestCase => {
	const tasks = sample.tasks - loops;
	const who = `${tasks} blocking task${tasks === 1 ? '' : 's'}`;
	const withLoops = loops > 0 ? ` and ${loops} endless loops` : '';
	return {
		rule: 'T2',
		title: `${call}: ${who}${withLoops}, fair and with no wake-up lost`,
		async run(t, context) {
			const preemption = await preemptionOf(context);
			const counts = {ended: number, blocks: number, sent: number, received: number, spurious: number};
			const seen = await context.observe(
				'blocking',
				{call, tasks, loops, turns: sample.turns},
				{...turnLog, ...counts},
			);
			assertComplete(t, context, seen, sample.turns);
			assertRule(t, context, seen.ended === tasks, {
				seen: 'a task never came back from its call',
				cause: causes.lostTask,
			});
			t.is(seen.spurious, 0, 'a call returned without its wake-up');
			if (call !== 'nanosleep') {
				t.is(seen.received, seen.sent, 'not every wake-up arrived');
			}

			if (context.strict) {
				const turns = seen.order.filter(task => task < tasks).length;
				assertWithin(t, 'the number of times that a task blocked', seen.blocks, turns, Infinity);
			}

			// This wake-up comes from a SCHED_OTHER child. Unless that only pauses a turn, the model does not apply.
			if (call === 'waitpid' && preemption !== 'pauses') {
				const served = new Set(seen.order).size;
				assertRule(t, context, served === sample.tasks, {
					seen: `only ${served} of ${sample.tasks} tasks had a turn`,
					cause: causes.unfair,
				});
			} else {
				await assertFair(t, context, seen.order, sample, {reading: preemption});
			}
		},
	};
};

export const blockingCases: GuestCase[] = calls.flatMap(call => [
	{
		rule: 'T2',
		title: `${call}: with 0 tasks ready and 3 blocked, the CPU idles`,
		run: async (t, context) => assertIdles(t, context, call, 3),
	},
	...[samples.one, samples.three, samples.many].map(sample => blockingCase(call, sample, 0)),
	...[samples.oneAndLoops, samples.threeAndLoops, samples.manyAndLoops].map(sample => blockingCase(call, sample, 2)),
]);
