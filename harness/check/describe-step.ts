import type {Step} from './driver.js';
import {namesIn} from './functions.js';
import {nameOf} from './violation.js';

export const hasSeveralCpus = (steps: Step[]): boolean => steps.some(({cpu, caller}) => cpu > 0 || caller > 0);

/** A line that says what happened in a step, and below it the start of what the solution printed. */
export const describeStep = (step: Step, withCpu: boolean): string => {
	const from = step.caller === step.cpu ? '' : `, in a call from CPU ${step.caller}`;
	const where = withCpu && step.kind !== 'ticks' ? `CPU ${step.cpu}${from}: ` : '';
	const printed = step.printed.join('').split('\n', 3).filter(Boolean);
	return [`${where}${describeCall(step)}${describeDraws(step)}`, ...printed].join('\n| ');
};

const describeCall = ({kind, task, result, resched, stop}: Step): string => {
	const name = nameOf(task);
	const [ticks, last] = result === 1 ? ['One tick passes', 'It'] : [`${result} ticks pass`, 'The last one'];
	const picked = result >= 0 ? `${nameOf(result)} is picked.` : 'No task is picked.';
	const texts: Partial<Record<Step['kind'], string>> = {
		boot: 'The kernel boots.',
		wake: `${name} becomes ready.`,
		block: `${name} blocks.`,
		remove: `${name}, which is not running, leaves the CPU's queue.`,
		yield: `${name} yields.`,
		interrupt: `The core wants a pick while ${name} runs.`,
		preempt: `A higher class takes the CPU${task >= 0 ? ` from ${name}` : ''}.`,
		ticks: stop ? 'A tick comes.' : `${ticks}.${resched ? ` ${last} asks for a pick.` : ''}`,
		pick: stop ? 'The core asks for a pick.' : picked,
	};
	return texts[kind] ?? '';
};

const describeDraws = ({draws, called}: Step): string => {
	const weights = someOf(draws.map(({weight}) => `${weight}`));
	const source = namesIn(called).includes('aufair_draw')
		? 'aufair_draw() gives'
		: 'random32() gives a number that stands for weight';
	return draws.length > 0 ? ` ${source} ${weights}.` : '';
};

export const someOf = (items: string[]): string =>
	items.slice(0, 8).join(', ') + (items.length > 8 ? ` and ${items.length - 8} more` : '');
