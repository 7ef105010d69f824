import {median} from 'simple-statistics';
import type {Cause} from '../../results/results.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {number, numbers} from '../../guest/commands/observations.js';
import {assertWithin, assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';
import {preemptionOf, preemptionTexts, probePreemption, probeTurns} from '../judges/preemption.js';
import {assertSlices, judgeSlices} from '../judges/slices.js';
import {assertComplete, turnLog, turnsIn} from '../judges/turn-log.js';

const turns = 30;

/** A test of slices in some company, which userspace-tests/rules/slice-lengths.c describes. */
const wholeSlices = (company: string, logged: number, cause: Cause): Pick<GuestCase, 'run'> => ({
	async run(t, context) {
		const log = await context.observe(
			'slice-lengths',
			{with: company, turns: logged},
			{...turnLog, whole: numbers},
		);
		judgeSlices(t, context, log, {turns: logged, of: ({turn}) => log.whole.includes(turn), cause});
	},
});

export const sliceCases: GuestCase[] = [
	...[2, 3].map((tasks): GuestCase => ({
		rule: 'T3',
		title: `each of ${tasks} endless loops loses the CPU after one slice`,
		async run(t, context) {
			judgeSlices(t, context, await context.observe('turns', {tasks, turns}, turnLog), {turns});
		},
	})),
	{
		rule: 'R7',
		title: 'preemption by a higher class pauses a turn, ends it or requeues it, and never makes it endless',
		async run(t, context) {
			const {preemption, log} = await probePreemption(context);
			assertComplete(t, context, log, probeTurns, causes.refill);
			context.recordReading('Preemption by a higher class', preemptionTexts[preemption]);
		},
	},
	{
		rule: 'R7',
		title: 'an AUFAIR task that wakes never takes the CPU from another',
		async run(t, context) {
			const options = {
				call: 'futex',
				tasks: 3,
				turns: 600,
				hold: Math.min(2, Math.floor(context.parameters.slice / 4)),
			};
			const log = await context.observe('blocking', options, {...turnLog, stolen: number});
			assertComplete(t, context, log, options.turns);
			// Where preemption ends a turn, a kernel thread does that now and then.
			assertRule(t, context, log.stolen < options.turns / 20, {
				seen: `in ${log.stolen} of ${options.turns} turns, another task ran before the turn's own had blocked`,
				cause: causes.wakePreempts,
				turn: turnsIn(context, log).find(({held}) => held < options.hold)?.turn,
			});
		},
	},
	{
		rule: 'T3',
		title: 'a SCHED_OTHER task that wakes every tick neither refills a slice nor cuts it short',
		async run(t, context) {
			const preemption = await preemptionOf(context);
			const log = await context.observe('turns', {tasks: 3, turns, waker: 1}, {...turnLog, wakeups: number});
			const {slice} = context.parameters;
			assertComplete(t, context, log, turns, causes.refill);
			if (context.strict) {
				assertSlices(t, context, log, {turns, slack: 0.05});
				assertWithin(t, 'the number of wake-ups', log.wakeups, (turns - 1) * slice * 0.9, Infinity);
			} else if (preemption === 'pauses') {
				const lengths = turnsIn(context, log);
				const typical = median(lengths.map(({spun}) => spun));
				assertRule(t, context, typical > 0.6 * slice - 1.5 && typical < 1.5 * slice + 1.5, {
					seen: `a typical turn got about ${typical.toFixed(0)} ticks of CPU time; it should get ${slice}`,
					cause: causes.sliceLength,
					turn: lengths[0]?.turn,
				});
			} else {
				context.note('preemption may cut a turn short in this reading, so turns only have to end');
			}
		},
	},
	{
		rule: 'T3',
		title: 'a task that renices itself in a loop gets one slice',
		async run(t, context) {
			const options = {tasks: 3, turns: 12, meddle: 'nice', by: 'self'};
			const log = await context.observe('turns', options, {...turnLog, meddled: number});
			const {slice} = context.parameters;
			assertComplete(t, context, log, options.turns, causes.niceRefill);
			if (context.strict) {
				assertSlices(t, context, log, options);
				assertWithin(t, 'the number of calls', log.meddled, options.turns * slice, Infinity);
				return;
			}

			const typical = median(turnsIn(context, log).map(({held}) => held));
			if (Math.abs(typical - slice) > 0.1 * slice + 1.5) {
				context.remark(`A task that keeps renicing itself gets turns of about ${typical.toFixed(0)} ticks.`);
			}
		},
	},
	{
		rule: 'R7',
		title: 'a task that has blocked in one turn gets one whole slice in its next',
		...wholeSlices('blocking', 90, causes.sliceAfterBlocking),
	},
	{
		rule: 'R7',
		title: 'AUFAIR tasks that wake during a turn do not change its length',
		...wholeSlices('sleepers', 60, causes.arrivalChangesSlice),
	},
	{
		rule: 'T3',
		title: 'loops on two CPUs at once each lose their CPU after one slice',
		machine: 'two',
		needs: [needs.secondCpu],
		...wholeSlices('cpu', 14, causes.sharedSlice),
	},
];
