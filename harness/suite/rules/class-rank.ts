import type {GuestCase} from '../../test-case/definition.js';
import {flag, number, numbers} from '../../guest/commands/observations.js';
import {assertWithin, assertRule} from '../judges/assertions.js';
import {causes} from '../judges/causes.js';

const samples = 200;
const loops = 3;
const schedOther = 0;
const logged = {order: numbers, starts: numbers, begin: number};

/** The first turn after `begin` of a task whose number is below `count`. Such a task should not have run then. */
const firstForbiddenTurn = (
	{order, starts, begin}: {order: number[]; starts: number[]; begin: number},
	count: number,
): number => order.findIndex((task, turn) => task < count && (starts[turn] ?? 0) > begin);

const wakeUpCase = (rule: string, policy: string, by: string): GuestCase => ({
	rule,
	title: `a SCHED_${policy.toUpperCase()} task woken by a ${by} runs within a tick`,
	async run(t, context) {
		const shape = {
			overruns: numbers,
			timerResolution: number,
			order: numbers.default([]),
			starts: numbers.default([]),
		};
		const options = {policy, by, samples, log: Number(!context.strict)};
		const {overruns, timerResolution, order, starts} = await context.observe('wakeups', options, shape);
		context.names = {[loops]: `SCHED_${policy.toUpperCase()} task`};
		const lengths = order.map((task, turn) => (task < loops ? (starts[turn + 1] ?? 0) - (starts[turn] ?? 0) : 0));
		const turn = lengths.indexOf(Math.max(...lengths));

		// The whole delay would not do: the task may also wait for a kernel thread, which is no fault of the class.
		// Where preemption does not pause a turn, a writer can lose its turn after it has read the clock, which
		// spoils that sample and holds up the next. A class that does not give way spoils nearly all.
		const [spoilt, minSamples] = context.strict ? [0, samples] : [Math.floor(overruns.length / 20), samples / 10];
		const worst = overruns.toSorted((a, b) => b - a)[spoilt] ?? 0;
		// Without high-resolution timers, the wake-up itself waits for a tick.
		const longest = context.ticks(Math.max(0, worst - (by === 'timer' ? timerResolution : 0)));
		const late = `AUFAIR tasks ran on for up to ${longest.toFixed(2)} ticks while it waited; 1 is allowed`;
		assertRule(t, context, longest <= 1, {seen: late, cause: causes.noPreemption, turn});
		// Only AUFAIR tasks write to the pipe.
		const cause =
			by === 'pipe' ? {...causes.noPreemption, symptomOf: ['fair-class', 'lost-task']} : causes.noPreemption;
		assertRule(t, context, overruns.length >= minSamples, {
			seen: `it ran only ${overruns.length} of ${samples} times`,
			cause,
			turn,
		});
		context.note(
			`in ${overruns.length - spoilt} wake-ups, AUFAIR tasks ran on for up to ${longest.toFixed(2)} ticks`,
		);
	},
});

const hogCase = (rule: string, policy: string): GuestCase => ({
	rule,
	title: `a busy SCHED_${policy.toUpperCase()} task keeps the CPU, and AUFAIR tasks go on when it ends`,
	async run(t, context) {
		const shape = {
			...logged,
			elapsed: number,
			hogUsed: number,
			loopsUsed: number,
			loopRounds: number,
			resumed: number,
		};
		const seen = await context.observe('hog', {policy}, shape);
		context.names = {[loops]: `busy SCHED_${policy.toUpperCase()} task`};
		const percent = ((100 * seen.hogUsed) / seen.elapsed).toFixed(0);
		assertRule(t, context, seen.loopRounds === 0, {
			seen: `AUFAIR tasks ran beside it, and left it ${percent}% of the CPU`,
			cause: seen.hogUsed > 0 ? causes.fairClass : causes.outranksFair,
			turn: firstForbiddenTurn(seen, loops),
		});
		if (context.strict) {
			t.is(seen.loopsUsed, 0, 'AUFAIR tasks got CPU time beside it');
		}

		assertWithin(t, 'its share of the CPU', seen.hogUsed / seen.elapsed, 0.98, 1.01);
		assertRule(t, context, seen.resumed === loops, {
			seen: `only ${seen.resumed} of ${loops} loops went on afterwards`,
			cause: causes.starved('put_prev_task'),
		});
	},
});

const childCase: GuestCase = {
	rule: 'R8',
	title: 'a child is in the class, or says that it is not',
	async run(t, context) {
		const seen = await context.observe(
			'child-class',
			{},
			{...logged, policy: number, ranAlone: flag, ranBesideHog: flag},
		);
		context.names = {0: 'the child', 1: 'busy SCHED_OTHER task'};
		const isReset = seen.policy === schedOther;
		assertRule(t, context, seen.ranAlone, {
			seen: 'the child never ran',
			cause: causes.starved('enqueue_task for a new task'),
		});
		assertRule(t, context, isReset || !seen.ranBesideHog, {
			seen: `the child has policy ${seen.policy}, and ran beside a busy SCHED_OTHER task`,
			cause: causes.fairChild,
			turn: firstForbiddenTurn(seen, 1),
		});
		context.recordReading('A child', isReset ? 'is reset to SCHED_OTHER' : 'stays in the class');
	},
};

export const rankCases: GuestCase[] = [
	hogCase('T4', 'other'),
	wakeUpCase('T4', 'other', 'timer'),
	wakeUpCase('T4', 'other', 'pipe'),
	wakeUpCase('R8', 'fifo', 'pipe'),
	wakeUpCase('R8', 'batch', 'pipe'),
	hogCase('R8', 'idle'),
	childCase,
];
