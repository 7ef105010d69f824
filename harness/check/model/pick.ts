/** Judges one pick against every reading of the exercise. */
import type {Step} from '../driver.js';
import {nameOf, Violation} from '../violation.js';
import type {Draws, DrawTiming} from './draws.js';
import {keptWeightsAfterPickAt, restsOf, sliceWith, unique, type CpuState, type Turn, type Waiter} from './state.js';
import {ageOthers, dueAmong, outcomesOf, winningWeights, wrongChoice} from './weights.js';

export type PickContext = {
	step: Step;
	/** The index of the step, which serves as the time. */
	now: number;
	draws: Draws;
	timing: DrawTiming;
	weights: number;
	slice: number;
};

export const judgePick = (state: CpuState, context: PickContext): void => {
	const {waiting, turn: last} = state;
	const {step, draws, timing} = context;
	const task = step.result;
	const picked = waiting.find(waiter => waiter.task === task);
	if (timing === 'on rejoining') {
		draws.add(last?.task, step.draws);
	}

	if (picked !== undefined) {
		beginTurn(state, picked, context);
	} else if (last?.task === task) {
		goOn(state, last, context);
	} else if (task !== -1 || last !== undefined || waiting.length > 0) {
		throw noReadyTaskPicked(state, task);
	}

	if (timing === 'at the pick') {
		draws.add(task, step.draws);
	}
};

const noReadyTaskPicked = ({waiting, turn}: CpuState, task: number): Violation => {
	const due = dueAmong(waiting)?.task ?? turn?.task;
	const should = due === undefined ? 'No task is ready.' : `${nameOf(due)} should have run.`;
	if (task >= 0) {
		return new Violation('T2', `${nameOf(task)} is picked, but is not ready on this CPU. ${should}`);
	}

	const what = task === -1 ? 'NULL' : 'a pointer to something that is no task';
	return new Violation('T1', `The pick returns ${what}. ${should}`);
};

/** A waiting task is picked, and so the last turn, if there is one, has ended. */
const beginTurn = (state: CpuState, picked: Waiter, context: PickContext): void => {
	const {turn: last} = state;
	if (last !== undefined && !last.wasInterrupted && !last.slice.left.includes(0)) {
		const message =
			`${nameOf(picked.task)} is picked, but ${nameOf(last.task)} should have gone on: it has had only ` +
			`${last.ran} of its ${context.slice} ticks, and has neither blocked nor yielded.`;
		throw new Violation('R7', message);
	}

	const others = state.waiting.filter(waiter => waiter !== picked);
	const winning = winningWeights(picked.weights, picked, others);
	if (winning.length === 0) {
		throw wrongChoice(picked, others);
	}

	// A task that has rejoined at weight 0 and is skipped may keep the others from ageing.
	const outcomes = outcomesOf(winning);
	const mayHoldUp = last !== undefined && context.draws.offeredTo(last.task).includes(0);
	const heldUp = mayHoldUp ? outcomes.map(({weight}) => ({weight, ages: false})) : [];
	ageOthers(others, picked, [...outcomes, ...heldUp], context.now);

	const mayHaveAged = outcomes.some(({ages}) => ages);
	state.waiting = last === undefined ? others : [...others, rejoin(last, mayHaveAged, context)];
	state.turn = {
		task: picked.task,
		keptWeights: unique([...winning.flatMap(weight => keptWeightsAfterPickAt(weight)), ...picked.joinedAt]),
		slice: sliceWith(picked.carried ? restsOf(picked.carried) : [context.slice]),
		...{ran: 0, isRunning: true, wasInterrupted: false},
	};
};

/** The task of the last turn waits again: with a new weight, or after an interruption with the one that it had. */
const rejoin = (last: Turn, mayHaveAged: boolean, {draws, weights, slice, now}: PickContext): Waiter => {
	const {task} = last;
	const drawn = draws.offeredTo(task);
	const kept = mayWaitAgain(last) ? last.keptWeights : [];
	if (kept.length === 0) {
		draws.use(task);
	}

	// If it rejoined before the pick, it has aged with the others. From 0, that leads round the ring.
	const aged = [...drawn, ...kept.filter(Boolean)].map(weight => (weight + weights - 1) % weights);
	const joinedAt = unique([...drawn, ...kept]);
	return {
		task,
		joinedAt,
		weights: unique([...joinedAt, ...(mayHaveAged ? aged : [])]),
		reachedZero: [kept.length > 0 ? -1 : (last.stoppedAt ?? now), now],
		carried:
			kept.length > 0 ? sliceWith([...restsOf(last.slice), ...(drawn.length > 0 ? [slice] : [])]) : undefined,
	};
};

const mayWaitAgain = ({wasInterrupted, slice}: Turn): boolean => wasInterrupted && slice.left.some(ticks => ticks > 0);

/** The task that had the turn is picked. Its turn goes on, or it has waited again and won. */
const goOn = ({waiting}: CpuState, turn: Turn, {draws, slice, now}: PickContext): void => {
	const due = dueAmong(waiting);
	if (due !== undefined && turn.slice.left.every(ticks => ticks === 0)) {
		const message = `${nameOf(turn.task)} is picked again after its slice. ${nameOf(due.task)} should have run.`;
		throw new Violation('R7', message);
	}

	const rests = restsOf(turn.slice);
	const mayCompete = mayWaitAgain(turn) || (due === undefined && rests.includes(0));
	const asRival = {reachedZero: [-1, now] as Waiter['reachedZero']};
	const winning = (weights: number[]): number[] => (mayCompete ? winningWeights(weights, asRival, waiting) : []);
	const drawn = winning(draws.offeredTo(turn.task));
	const won = [...winning(turn.keptWeights), ...drawn];
	ageOthers(waiting, asRival, outcomesOf([0, ...won]), now);

	// With nobody else to pick, a solution need not draw before it begins a new turn.
	const isNew = drawn.length > 0 || (due === undefined && mayCompete);
	const carried = turn.wasInterrupted ? rests : rests.filter(ticks => ticks > 0);
	turn.slice = sliceWith([...carried, ...(isNew ? [slice] : [])]);
	turn.keptWeights = unique([...turn.keptWeights, ...won.flatMap(weight => keptWeightsAfterPickAt(weight))]);
	Object.assign(turn, {ran: isNew ? 0 : turn.ran, isRunning: true, wasInterrupted: false, stoppedAt: undefined});
};
