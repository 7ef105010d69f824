/** The rules on the lists and the bitmap, which hold after every step. */
import type {Queue, Step} from '../driver.js';
import {namesIn, type FunctionName} from '../functions.js';
import {nameOf, Violation} from '../violation.js';
import type {CpuState} from './state.js';

export type Place = {list: number; weight: number};

/** Where each listed task is. The zero index may have any value, as long as its remainder is right. */
export const placesIn = ({listed, zero}: Queue, weights: number): Map<number, Place> =>
	new Map(listed.map(([task, list]) => [task, {list, weight: (((list - zero) % weights) + weights) % weights}]));

const adding: FunctionName[] = ['aufair_add', 'aufair_arrive'];
const deleting: FunctionName[] = ['aufair_del', 'aufair_leave'];

export const suspectsOf = ({kind}: Step): FunctionName[] => {
	const byKind: Partial<Record<Step['kind'], FunctionName[]>> = {
		wake: adding,
		block: deleting,
		remove: deleting,
		pick: ['aufair_del', 'aufair_add', 'aufair_take_next', 'aufair_pick'],
	};
	return byKind[kind] ?? ['aufair_tick'];
};

/** The lists are whole (S3), and the bitmap matches them (S5). */
export const checkListsAndBits = ({cpu, damagedList, wrongBit, listed}: Queue, step: Step): void => {
	if (damagedList !== -1) {
		const message = `List ${damagedList} is damaged: its links do not lead through tasks and back to its head.`;
		throw new Violation('S3', suspectsOf(step), message, cpu);
	}

	if (wrongBit !== -1) {
		const [task] = listed.find(([, list]) => list === wrongBit) ?? [];
		const message =
			task === undefined
				? `Bit ${wrongBit} is set, but no task is in list ${wrongBit}.`
				: `${nameOf(task)} is in list ${wrongBit}, but bit ${wrongBit} is clear.`;
		const wasCalled = (name: FunctionName): boolean => namesIn(step.called).includes(name);
		throw new Violation(
			'S5',
			suspectsOf(step).filter(name => wasCalled(name)),
			message,
			cpu,
		);
	}
};

/** Each waiting task is still in the list that it joined (S3, S4), and no list has a task that is not ready. */
export const checkMembers = ({waiting, turn}: CpuState, places: Map<number, Place>, step: Step, cpu: number): void => {
	for (const {task, list} of waiting) {
		const place = places.get(task);
		if (place === undefined) {
			throw new Violation('S3', suspectsOf(step), `${nameOf(task)} is ready and waits, but is in no list.`, cpu);
		}

		if (place.list !== list) {
			const message = `${nameOf(task)} has moved from list ${list} to list ${place.list} while it waited.`;
			throw new Violation('S4', ['aufair_take_next', ...suspectsOf(step)], message, cpu);
		}
	}

	if (places.size > waiting.length + Number(turn !== undefined && places.has(turn.task))) {
		const ready = new Set([turn?.task, ...waiting.map(({task}) => task)]);
		const [task = 0, place] = [...places].find(([each]) => !ready.has(each)) ?? [];
		const message = `${nameOf(task)} is not ready on this CPU, but is in list ${place?.list}.`;
		throw new Violation('S3', suspectsOf(step), message, cpu);
	}
};
