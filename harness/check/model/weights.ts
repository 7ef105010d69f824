/** What a pick says about the weights of those who go on waiting, and what it does to them (R5, R6). */
import {describeWeights, nameOf, Violation} from '../violation.js';
import {unique, type Waiter} from './state.js';

type Rival = Pick<Waiter, 'reachedZero'>;

/** One account of a pick: the weight that won, and whether the others aged. */
export type Outcome = {weight: number; ages: boolean};

/** Tasks that reached weight 0 in the same step may run in any order, as may those of an equal weight above 0. */
const losingWeights = (waiter: Waiter, winner: Rival, weight: number): number[] => {
	const lowest = weight === 0 && waiter.reachedZero[1] < winner.reachedZero[0] ? 1 : weight;
	return waiter.weights.filter(each => each >= lowest);
};

/** Those of `weights` with which a task can have won against all the others. */
export const winningWeights = (weights: number[], winner: Rival, others: Waiter[]): number[] =>
	weights.filter(weight => others.every(other => losingWeights(other, winner, weight).length > 0));

/** The lowest weight above 0 allows for all that a higher one does. */
export const outcomesOf = (winning: number[]): Outcome[] => {
	const aboveZero = winning.filter(weight => weight > 0);
	return [
		...(winning.includes(0) ? [{weight: 0, ages: false}] : []),
		...(aboveZero.length > 0 ? [{weight: Math.min(...aboveZero), ages: true}] : []),
	];
};

/** Leaves each of the others with the weights that it has in any of the outcomes. */
export const ageOthers = (others: Waiter[], winner: Rival, outcomes: Outcome[], now: number): void => {
	for (const other of others) {
		const after = (aged: boolean): number[] =>
			outcomes
				.filter(({ages}) => ages === aged)
				.flatMap(({weight}) => losingWeights(other, winner, weight).map(each => each - Number(aged)));
		const [kept, lowered] = [after(false), after(true)];
		other.weights = unique([...kept, ...lowered]);
		if (lowered.includes(0)) {
			other.reachedZero = [kept.includes(0) ? other.reachedZero[0] : now, now];
		}
	}
};

export const highestOf = ({weights}: Waiter): number => Math.max(...weights);

/** The task that has the best claim among those that wait. */
export const dueAmong = (waiting: Waiter[]): Waiter | undefined =>
	waiting.toSorted((a, b) => highestOf(a) - highestOf(b) || a.reachedZero[1] - b.reachedZero[1])[0];

export const wrongChoice = (picked: Waiter, others: Waiter[]): Violation => {
	const due = dueAmong(others) ?? picked;
	const [name, dueName] = [nameOf(picked.task), nameOf(due.task)];
	const message = picked.weights.includes(0)
		? `${name} is picked. ${dueName} should have run, because it reached weight 0 earlier.`
		: `${name}, of ${describeWeights(picked.weights)}, is picked. ` +
			`${dueName}, of ${describeWeights(due.weights)}, should have run.`;
	return Object.assign(new Violation(highestOf(due) === 0 ? 'R6' : 'R5', message), {waiting: [picked, ...others]});
};
