/** What the judge knows of one CPU. Where the exercise leaves a choice, it keeps every possibility. */

/**
 * The numbers of ticks that may be left of a slice, where 0 means that it is over. There are several once a task has
 * been kept from the CPU, because a slice may count the ticks that hit the task or all that have passed.
 */
export type Slice = {left: number[]; /** Ticks for which the task has not run, since it last did. */ missed: number};

export type Waiter = {
	task: number;
	/** The weights that it may have by the rules. There are none if it has joined without drawing one. */
	weights: number[];
	/** The list in which it was first seen. */
	list?: number;
	/** The first and the last step at which it may have reached weight 0, if that is among its weights. */
	reachedZero: [earliest: number, latest: number];
	/** The weights that it may have had when it joined its list. */
	joinedAt: number[];
	/** What is left of the slice of a task that waits again in the middle of one. */
	carried?: Slice;
};

export type Turn = {
	task: number;
	/** The weights that it may wait again with: that of its pick, one less if it aged in its list, or the drawn one. */
	keptWeights: number[];
	slice: Slice;
	/** The number of ticks that have hit it in this turn. */
	ran: number;
	isRunning: boolean;
	/** Whether it has yielded, or the core has interrupted it, since its last pick. */
	wasInterrupted: boolean;
	/** The step that made a pick necessary. From then on the solution may have put it back into a list. */
	stoppedAt?: number;
};

/** The task that has the turn is not among the waiting ones, even if the solution leaves it in its list. */
export type CpuState = {waiting: Waiter[]; turn?: Turn};

export const unique = (numbers: number[]): number[] => (numbers.length > 1 ? [...new Set(numbers)] : numbers);

/** The possible rests of a slice when its task is about to run again. */
export const restsOf = ({left, missed}: Slice): number[] =>
	unique([...left, ...left.map(ticks => Math.max(0, ticks - missed))]);

export const sliceWith = (left: number[]): Slice => ({left: unique(left), missed: 0});

export const keptWeightsAfterPickAt = (weight: number): number[] => [weight, Math.max(0, weight - 1)];
