import type {Parameters} from '../../../kernel-patch/parameters.js';
import type {QueueView} from '../../results/sequence.js';
import type {Queue, Step} from '../driver.js';
import {followSteps} from '../model/index.js';
import type {CpuState} from '../model/state.js';
import {describeWeights, nameOf} from '../violation.js';

/** All CPUs after a step: the solution's queues, and what the rules say of them if they allow that step. */
export type Moment = {
	step: Step;
	/** The number of steps that the same event has led to before. */
	inEvent: number;
	queues: Queue[];
	byRules?: CpuState[];
};

export const momentsOf = (steps: Step[], parameters: Parameters): Moment[] => {
	const states = followSteps(steps, parameters);
	const moments: Moment[] = [];
	for (const [index, step] of steps.entries()) {
		const last = moments.at(-1);
		const unchanged = last?.queues.filter(({cpu}) => !step.queues.some(queue => queue.cpu === cpu)) ?? [];
		const inEvent = last?.step.event === step.event ? last.inEvent + 1 : 0;
		moments.push({step, inEvent, queues: [...unchanged, ...step.queues], byRules: states[index]});
	}

	return moments;
};

type Focus = {cpu: number; withCpu: boolean; /** If this is a pick, its task is marked. */ step?: Step};

/** It reads nothing into the places of tasks and bits, and so is true of any layout. */
export const viewOf = (moment: Moment | undefined, {cpu, withCpu, step}: Focus): QueueView => {
	const {
		zero = 0,
		bits = [],
		listOf = new Map<number, number>(),
	} = moment?.queues.find(each => each.cpu === cpu) ?? {};
	const state = moment?.byRules?.[cpu];
	const picked = step?.kind === 'pick' && step.cpu === cpu && !step.stop ? step.result : -1;
	const ready = [...(state?.waiting.map(({task}) => task) ?? []), state?.turn?.task ?? picked];
	const tasks = [...new Set([...listOf.keys(), ...ready])]
		.filter(task => task >= 0)
		.map(task => ({
			...{task, name: nameOf(task), list: listOf.get(task)},
			...{byRules: state ? describeTask(task, state) : '', isPicked: task === picked},
		}));
	return {cpu: withCpu ? cpu : undefined, zero, bits, tasks};
};

const describeTask = (task: number, {waiting, turn}: CpuState): string => {
	const waiter = waiting.find(each => each.task === task);
	if (waiter !== undefined) {
		return waiter.weights.length > 0 ? describeWeights(waiter.weights) : 'waits';
	}

	return turn?.task === task ? 'has the turn' : 'not ready';
};
