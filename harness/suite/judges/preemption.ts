import {sum} from 'simple-statistics';
import {number} from '../../guest/commands/observations.js';
import type {TestContext} from '../../test-case/context.js';
import {turnLog, turnsIn, type TurnLog} from './turn-log.js';

/** What preemption by a higher class does to a turn. The exercise allows the first three. */
export type Preemption = 'pauses' | 'ends' | 'requeues' | 'unknown';

export const preemptionTexts: Record<Preemption, string> = {
	pauses: 'pauses the turn',
	ends: 'ends the turn, and the task draws again',
	requeues: 'makes the task wait again, with the rest of its slice',
	unknown: 'could not be told',
};

export const probeTurns = 60;

/** Finds out what preemption does, with three loops and a SCHED_OTHER task that wakes about seven times in a slice. */
export const probePreemption = async (context: TestContext): Promise<{preemption: Preemption; log: TurnLog}> => {
	const {slice} = context.parameters;
	const options = {tasks: 3, turns: probeTurns, waker: 1, period: Math.floor(slice / 7)};
	const log = await context.observe('turns', options, {...turnLog, unprompted: number});
	const turns = turnsIn(context, log);
	if (log.order.length < probeTurns) {
		return {preemption: 'unknown', log};
	}

	// Turns are compared with the longest one seen, because another test reports a slice of the wrong length.
	const longest = Math.min(slice, Math.max(...turns.map(({spun}) => spun)));
	const areAlike = turns.filter(({spun}) => spun < 0.7 * longest).length <= 1;
	// Turns are also alike if the waker cuts every one of them short.
	const areAllCut = longest < 0.7 * slice && log.unprompted < probeTurns / 4;
	if (areAlike && !areAllCut) {
		return {preemption: 'pauses', log};
	}

	// If every preemption brings a new slice, none ever runs out, and turns change only when the waker wakes.
	const slicesPassed = context.ticks((log.starts.at(-1) ?? 0) - (log.starts[0] ?? 0)) / slice;
	const cutShort = log.unprompted > slicesPassed / 2 ? 'requeues' : 'ends';
	return {preemption: options.period < 4 ? 'unknown' : cutShort, log};
};

/**
 * How often endless loops lost the CPU before the end of a slice. Each slice ends with one context switch, and each
 * preemption adds one. The result is rounded, so that the model's limits for it can be cached.
 */
export const preemptionsPerSlice = (context: TestContext, log: TurnLog): number => {
	const turns = turnsIn(context, log);
	const slices = sum(turns.map(({held}) => held)) / context.parameters.slice;
	const rate = sum(turns.map(({switches}) => switches)) / slices - 1;
	return Math.min(2, Math.max(0, Math.round(20 * rate) / 20) || 0);
};

const bySeed = new Map<number, Preemption>();

/**
 * The kind of preemption that tests should expect. It is probed once for each seed. This project's own class must pause
 * the turn (D2), and is not probed.
 */
export const preemptionOf = async (context: TestContext): Promise<Preemption> => {
	const {seed} = context.settings;
	// The probe gets its own guest, because it would change the turns of whichever test asks first.
	const preemption = context.strict
		? 'pauses'
		: (bySeed.get(seed) ?? (await context.inOtherGuest(probePreemption)).preemption);
	bySeed.set(seed, preemption);
	return preemption;
};
