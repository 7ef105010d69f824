import type {ExecutionContext} from 'ava';
import {median} from 'simple-statistics';
import type {Cause} from '../../results/results.js';
import type {TestContext} from '../../test-case/context.js';
import {assertWithin, assertRule} from './assertions.js';
import {causes} from './causes.js';
import {assertComplete, turnsIn, type Turn, type TurnLog} from './turn-log.js';

/**
 * The allowed error of a turn's length, in ticks. A turn begins between two ticks, and a task logs it a little later.
 */
const tolerance = 1.5;

type SliceOptions = {
	turns: number;
	/**
	 * A further allowed error, as a share of the slice. A class that counts ticks only samples its tasks' CPU time,
	 * which is inexact while a higher class shares the CPU.
	 */
	slack?: number;
	/** Selects the turns that are checked. The default is all of them. */
	of?: (turn: Turn) => boolean;
	/** What a wrong length points to, where the test varies something that the plain ones do not. */
	cause?: Cause;
};

/**
 * The strict check, by this project's decisions: every turn holds the CPU for a slice by the clock, and gets no more
 * than a slice of CPU time. A task that is picked twice in a row shows as a turn of two slices.
 */
export const assertSlices = (t: ExecutionContext, context: TestContext, log: TurnLog, options: SliceOptions): void => {
	const {turns, slack = 0, of = () => true} = options;
	assertComplete(t, context, log, turns);
	const {slice} = context.parameters;
	const lengths = turnsIn(context, log).filter(turn => of(turn));
	const [held, used] = [lengths.map(turn => turn.held), lengths.map(turn => turn.used)];
	const range = `${Math.min(...used).toFixed(1)} to ${Math.max(...used).toFixed(1)}`;
	context.note(`${lengths.length} turns got ${range} ticks of CPU time`);

	const minUsed = slack > 0 ? slice - tolerance - slack * slice : 0;
	const maxUsed = slice + tolerance + slack * slice;
	const isShort = (turn: Turn): boolean => turn.held < slice - tolerance;
	context.markTurn(lengths.find(turn => isShort(turn) || turn.used < minUsed || turn.used > maxUsed)?.turn);
	t.true(lengths.length > 0, 'no task had two turns');
	assertWithin(t, 'the shortest turn, in ticks by the clock', Math.min(...held), slice - tolerance, Infinity);
	assertWithin(t, 'the longest turn, in ticks of CPU time', Math.max(...used), 0, maxUsed);
	assertWithin(t, 'the shortest turn, in ticks of CPU time', Math.min(...used), minUsed, Infinity);
};

/**
 * The check that any solution must pass: some turns last exactly a slice, and none lasts longer unless a higher class
 * ran in between. Other turns may be short, because a kernel thread can end a turn. The kernel need not account for CPU
 * time.
 */
export const judgeSlices = (t: ExecutionContext, context: TestContext, log: TurnLog, options: SliceOptions): void => {
	const {turns, of = () => true, cause} = options;
	assertComplete(t, context, log, turns, cause);
	const {slice} = context.parameters;
	const lengths = turnsIn(context, log).filter(turn => of(turn));
	assertRule(t, context, lengths.length > 0, {seen: 'no task had two turns', cause: causes.unfair});

	const slicesIn = ({held}: Turn): number => Math.max(1, Math.round(held / slice));
	const isWhole = (turn: Turn): boolean => Math.abs(turn.held - slicesIn(turn) * slice) <= tolerance;
	const single = lengths.filter(turn => isWhole(turn) && slicesIn(turn) === 1);
	const typical = median(lengths.map(({held}) => held));
	assertRule(t, context, single.length >= lengths.length / 10, {
		seen: `a typical turn lasts ${typical.toFixed(1)} ticks; it should last ${slice}`,
		cause: cause ?? causes.sliceLength,
		turn: lengths.find(turn => !single.includes(turn))?.turn,
	});

	// `spun` comes from counting rounds of a loop and is only a rough time, so it gets 15% more room.
	const long = lengths.filter(
		({switches, held, spun}) => switches <= 1 && held > slice + tolerance && spun > 1.15 * slice + tolerance,
	);
	const areWhole = long.filter(turn => isWhole(turn)).length > long.length / 2;
	const example = `one for ${long[0]?.held.toFixed(1)} ticks`;
	assertRule(t, context, long.length === 0, {
		seen: `${long.length} of ${lengths.length} turns went on past a slice while others waited, ${example}`,
		cause: cause ?? (areWhole ? causes.pickedAgain : causes.sliceLength),
		turn: long[0]?.turn,
	});

	if (context.strict) {
		assertSlices(t, context, log, options);
	} else {
		context.note(`${single.length} of ${lengths.length} turns lasted one slice by the clock`);
	}
};
