/** Judges one pick against every reading of the exercise. */
import type {Step} from '../driver.js';
import type {FunctionName} from '../functions.js';
import {nameOf, Violation} from '../violation.js';
import type {Draws} from './draws.js';
import {keptWeightsAfterPickAt, restsOf, sliceWith, type CpuState, type Turn, type Waiter} from './state.js';
import {checkMembers, type Place} from './structure.js';
import {sliceSuspectsOf} from './ticks.js';

export type PickContext = {
	step: Step;
	/** The index of the step, which serves as the time. */
	now: number;
	/** Where the tasks are after the pick. */
	places: Map<number, Place>;
	draws: Draws;
	weights: number;
	slice: number;
};

const searching: FunctionName[] = ['aufair_take_next', 'aufair_add', 'aufair_pick'];

export const judgePick = (state: CpuState, context: PickContext): void => {
	const {waiting, turn: last} = state;
	const task = context.step.result;
	const picked = waiting.find(waiter => waiter.task === task);
	if (picked !== undefined) {
		beginTurn(state, picked, context);
	} else if (last?.task === task) {
		goOn(state, last, context);
	} else if (task !== -1 || last !== undefined || waiting.length > 0) {
		throw noReadyTaskPicked(state, task);
	}
};

/** The task that the rules pick among those that wait. */
const dueAmong = (waiting: Waiter[]): Waiter | undefined => {
	const isBefore = (a: Waiter, b: Waiter): boolean =>
		a.weight < b.weight || (a.weight === 0 && b.weight === 0 && a.reachedZero[1] < b.reachedZero[1]);
	return waiting.reduce((best, waiter) => (best && !isBefore(waiter, best) ? best : waiter), waiting[0]);
};

const noReadyTaskPicked = ({waiting, turn}: CpuState, task: number): Violation => {
	const due = dueAmong(waiting)?.task ?? turn?.task;
	const should = due === undefined ? 'No task is ready.' : `${nameOf(due)} should have run.`;
	if (task >= 0) {
		const message = `${nameOf(task)} is picked, but is not ready on this CPU. ${should}`;
		return new Violation('T2', ['aufair_leave', 'aufair_pick'], message);
	}

	const what = task === -1 ? 'NULL' : 'a pointer to something that is no task';
	const suspects: FunctionName[] = waiting.length > 0 ? ['aufair_take_next', 'aufair_pick'] : ['aufair_pick'];
	return new Violation('T1', suspects, `The pick returns ${what}. ${should}`);
};

/** A waiting task is picked, and so the last turn, if there is one, has ended. */
const beginTurn = (state: CpuState, picked: Waiter, context: PickContext): void => {
	const {turn: last} = state;
	if (last !== undefined && !last.wasInterrupted && !last.slice.left.includes(0)) {
		const message =
			`${nameOf(picked.task)} is picked, but ${nameOf(last.task)} should have gone on: it has had only ` +
			`${last.ran} of its ${context.slice} ticks, and has neither blocked nor yielded.`;
		throw new Violation('R7', sliceSuspectsOf(last), message);
	}

	checkChoice(state.waiting, picked);
	state.waiting = state.waiting.filter(waiter => waiter !== picked);
	state.turn = {
		task: picked.task,
		keptWeights: [...keptWeightsAfterPickAt(picked.weight), ...picked.joinedAt],
		slice: sliceWith(picked.carried ? [...restsOf(picked.carried)] : [context.slice]),
		...{ran: 0, isRunning: true, wasInterrupted: false},
	};

	// A task that has rejoined at weight 0 and is skipped may keep the others from ageing.
	const lastPlace = last && context.places.get(last.task);
	const allowed = picked.weight === 0 ? [0] : [1, ...(lastPlace?.weight === 0 ? [0] : [])];
	const places = new Map([...context.places].filter(([task]) => task !== last?.task));
	checkMembers(state, places, context.step, context.step.cpu);
	const aged = ageWaiting(state.waiting, allowed, picked.weight, context);
	if (last !== undefined) {
		state.waiting.push(rejoin(last, lastPlace, aged, context));
	}
};

const checkChoice = (waiting: Waiter[], picked: Waiter): void => {
	const due = dueAmong(waiting) ?? picked;
	const [name, dueName] = [nameOf(picked.task), nameOf(due.task)];
	if (picked.weight > due.weight) {
		const message =
			`${name}, of weight ${picked.weight}, is picked. ` +
			`${dueName}, of weight ${due.weight}, should have run.`;
		throw new Violation(due.weight === 0 ? 'R6' : 'R5', searching, message);
	}

	// Tasks that reached weight 0 in the same step may run in any order, as may those of an equal weight above 0.
	if (picked.weight === 0 && due.reachedZero[1] < picked.reachedZero[0]) {
		const message = `${name} is picked. ${dueName} should have run, because it reached weight 0 earlier.`;
		throw new Violation('R6', ['aufair_add', 'aufair_take_next', 'aufair_pick'], message);
	}
};

/** Takes over the weights that the waiting tasks now have, and returns the amounts by which they may have aged. */
const ageWaiting = (waiting: Waiter[], allowed: number[], pickedAt: number, context: PickContext): number[] => {
	const [first] = waiting;
	if (first === undefined) {
		return allowed;
	}

	const weightNow = context.places.get(first.task)?.weight ?? 0;
	const aged = first.weight - weightNow;
	if (!allowed.includes(aged)) {
		const change = aged === 0 ? `stays ${weightNow}` : `goes from ${first.weight} to ${weightNow}`;
		const should = pickedAt === 0 ? 'no weight may change' : 'it should drop by one';
		const message = `The weight of ${nameOf(first.task)} ${change}. The pick had weight ${pickedAt}, so ${should}.`;
		throw new Violation(pickedAt === 0 ? 'R6' : 'R5', ['aufair_take_next', 'aufair_pick'], message);
	}

	for (const waiter of aged > 0 ? waiting : []) {
		waiter.weight--;
		waiter.reachedZero = [context.now, context.now];
	}

	return [aged];
};

/** The task of the last turn waits again: with a new weight, or after an interruption with the one that it had. */
const rejoin = (last: Turn, place: Place | undefined, aged: number[], context: PickContext): Waiter => {
	const {task} = last;
	const {draws, weights, now} = context;
	if (place === undefined) {
		const message = `The turn of ${nameOf(task)} has ended and it is still ready, but it is in no list.`;
		throw new Violation('S3', ['aufair_pick', 'aufair_add'], message);
	}

	// If it rejoined before the pick, it has aged with the others.
	const joinedAt = [place.weight, ...(aged.includes(1) ? [place.weight + 1] : [])];
	const offered = draws.offeredTo(task);
	const drawn = joinedAt.map(weight => weight % weights).filter(weight => offered.includes(weight));
	const isNew = drawn.length > 0 || draws.areUnknown;
	const isKept = mayWaitAgain(last) && joinedAt.some(weight => last.keptWeights.includes(weight));
	if (!isNew && !isKept) {
		throw notDrawn(task, place, context.step.draws, ['aufair_pick', 'aufair_add']);
	}

	if (!isKept) {
		draws.use(task, drawn);
	}

	const left = [...restsOf(last.slice), ...(isNew ? [context.slice] : [])];
	const reachedZero: Waiter['reachedZero'] = [isKept ? -1 : (last.stoppedAt ?? now), now];
	return {task, ...place, reachedZero, joinedAt, carried: isKept ? sliceWith(left) : undefined};
};

const mayWaitAgain = ({wasInterrupted, slice}: Turn): boolean => wasInterrupted && slice.left.some(ticks => ticks > 0);

export const notDrawn = (
	task: number,
	{list, weight}: Place,
	drawnNow: number[],
	suspects: FunctionName[],
): Violation => {
	const why = drawnNow.length === 0 ? 'It has not just drawn that' : `aufair_draw() gave ${drawnNow.join(' and ')}`;
	return new Violation('R3', suspects, `${nameOf(task)} waits with weight ${weight}, in list ${list}. ${why}.`);
};

/** The task that had the turn is picked. Its turn goes on, or it has waited again and won. */
const goOn = (state: CpuState, turn: Turn, context: PickContext): void => {
	const {draws, slice, step} = context;
	const rests = restsOf(turn.slice);
	const due = dueAmong(state.waiting);
	if (due !== undefined && turn.slice.left.every(ticks => ticks === 0)) {
		const message = `${nameOf(turn.task)} is picked again after its slice. ${nameOf(due.task)} should have run.`;
		throw new Violation('R7', ['aufair_pick', 'aufair_take_next', 'aufair_tick'], message);
	}

	checkMembers(state, context.places, step, step.cpu);
	const mayCompete = mayWaitAgain(turn) || (due === undefined && rests.includes(0));
	const lowest = due?.weight ?? context.weights - 1;
	const offered = draws.areUnknown ? Array.from({length: lowest + 1}, (_, each) => each) : draws.offeredTo(turn.task);
	const winning = (weights: number[]): number[] => weights.filter(weight => mayCompete && weight <= lowest);
	const ageingAt = (weight: number): number => Math.min(1, weight);
	const allowed = [0, ...winning([...turn.keptWeights, ...offered]).map(ageingAt)];
	const aged = ageWaiting(state.waiting, allowed, 0, context);

	const fits = (weights: number[]): number[] => winning(weights).filter(weight => aged.includes(ageingAt(weight)));
	const [kept, drawn] = [fits(turn.keptWeights), fits(offered)];
	const continues = aged.includes(0);
	// With nobody else to pick, a solution need not draw before it begins a new turn.
	const isNew = drawn.length > 0 || (due === undefined && mayCompete);
	const carried = turn.wasInterrupted ? rests : rests.filter(ticks => ticks > 0);
	turn.slice = sliceWith([...(continues || kept.length > 0 ? carried : []), ...(isNew ? [slice] : [])]);
	turn.keptWeights = [
		...new Set([...(continues ? turn.keptWeights : []), ...[...kept, ...drawn].flatMap(keptWeightsAfterPickAt)]),
	];
	turn.wasResumed = turn.wasInterrupted && !isNew;
	Object.assign(turn, {ran: isNew ? 0 : turn.ran, isRunning: true, wasInterrupted: false, stoppedAt: undefined});
};
