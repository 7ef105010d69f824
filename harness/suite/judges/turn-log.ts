import type {ExecutionContext} from 'ava';
import type {z} from 'zod';
import type {TestContext} from '../../test-case/context.js';
import {flag, number, numbers} from '../../guest/commands/observations.js';
import type {Cause} from '../../results/results.js';
import {assertRule} from './assertions.js';
import {causes} from './causes.js';

/**
 * What userspace-tests/lib/turn-log.c reports. For each turn, it gives the task and the start time, and that task's CPU
 * time, loop rounds and context switches up to then.
 */
export const turnLog = {
	order: numbers,
	starts: numbers,
	cpuTimes: numbers,
	rounds: numbers,
	switches: numbers,
	roundLength: number,
	ownerKeptCpu: flag,
};
export type TurnLog = z.infer<z.ZodObject<typeof turnLog>>;

/**
 * A turn's lengths are in ticks. `held` is by the clock, `used` is the CPU time that the kernel accounted, and `spun`
 * is the CPU time estimated from the rounds of the task's loop.
 */
export type Turn = {turn: number; task: number; held: number; used: number; spun: number; switches: number};

/** The turns whose lengths are known. A task's last turn is left out, because only its next turn logs the totals. */
export const turnsIn = (context: TestContext, log: TurnLog): Turn[] =>
	log.order.flatMap((task, turn) => {
		const again = log.order.indexOf(task, turn + 1);
		const until = (values: number[], later: number): number =>
			(values[later] ?? Number.NaN) - (values[turn] ?? Number.NaN);
		const held = context.ticks(until(log.starts, turn + 1));
		const used = context.ticks(until(log.cpuTimes, again));
		const spun = context.ticks(until(log.rounds, again) * log.roundLength);
		return again === -1 ? [] : [{turn, task, held, used, spun, switches: until(log.switches, again)}];
	});

/** Asserts that all turns took place. If one task kept the CPU instead, `endless` is reported as the cause. */
export const assertComplete = (
	t: ExecutionContext,
	context: TestContext,
	log: TurnLog,
	turns: number,
	endless: Cause = causes.endlessSlice,
): void => {
	const then = log.ownerKeptCpu ? 'one task kept the CPU for over ten slices' : 'no task got the CPU';
	assertRule(t, context, log.order.length === turns, {
		seen: `only ${log.order.length} of ${turns} turns took place; then ${then}`,
		cause: log.ownerKeptCpu ? endless : causes.lostTask,
		turn: log.order.length - 1,
	});
};

/** The turn that ends the longest wait. */
export const longestWaitIn = (order: number[]): number => {
	const previous: number[] = [];
	const waits = order.map((task, turn) => {
		const wait = turn - (previous[task] ?? 0);
		previous[task] = turn;
		return wait;
	});
	return waits.indexOf(waits.reduce((a, b) => Math.max(a, b), 0));
};
