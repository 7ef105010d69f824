/** The rules on the lists and the bitmap that hold after every step, however the queue is laid out. */
import type {Queue} from '../driver.js';
import {nameOf, Violation} from '../violation.js';
import type {CpuState} from './state.js';

export const checkStructure = (state: CpuState, queue: Queue): void => {
	if (queue.damagedList !== -1) {
		const message = `List ${queue.damagedList} is damaged: its links do not lead through tasks and back.`;
		throw new Violation('S3', message, queue.cpu);
	}

	checkMembers(state, queue);
	checkBits(queue);
};

/** Each waiting task is still in the list that it joined (S3, S4), and no list has a task that is not ready. */
const checkMembers = ({waiting, turn}: CpuState, {cpu, listOf}: Queue): void => {
	for (const waiter of waiting) {
		const [name, list] = [nameOf(waiter.task), listOf.get(waiter.task)];
		if (list === undefined) {
			throw new Violation('S3', `${name} is ready and waits, but is in none of aq->lists.`, cpu);
		}

		waiter.list ??= list;
		if (waiter.list !== list) {
			throw new Violation(
				'S4',
				`${name} has moved from list ${waiter.list} to list ${list} while it waited.`,
				cpu,
			);
		}
	}

	if (listOf.size > waiting.length + Number(turn !== undefined && listOf.has(turn.task))) {
		const ready = new Set([turn?.task, ...waiting.map(({task}) => task)]);
		const [task = 0, list] = [...listOf].find(([each]) => !ready.has(each)) ?? [];
		throw new Violation('S3', `${nameOf(task)} is not ready on this CPU, but is in list ${list}.`, cpu);
	}
};

/** Whether a bit stands for a list or for a weight, there is one for each list that has tasks (S5). */
const checkBits = ({cpu, bits, listOf}: Queue): void => {
	const lists = new Set(listOf.values()).size;
	if (lists !== bits.length) {
		const listsText = ['No list has', 'One list has'][lists] ?? `${lists} lists have`;
		const bitsText = ['no bit is', 'one bit is'][bits.length] ?? `${bits.length} bits are`;
		throw new Violation('S5', `${listsText} tasks, but ${bitsText} set.`, cpu);
	}
};
