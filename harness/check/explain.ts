/** Turns a fault into what a student reads: the events that lead to it, and the queue before and after. */
import {runDriver, type Queue, type Step} from './driver.js';
import type {Fault, Mix} from './find-fault.js';
import {placesIn} from './model/structure.js';
import {locateStop, sanitizerFinding} from './crashes.js';
import {nameOf} from './violation.js';

const ruleTexts: Record<string, string> = {
	R1: 'Any number of tasks may be ready.',
	R2: 'Every weight from 0 to AUFAIR_NB_WEIGHTS - 1 can come, and no other.',
	R3: 'A task waits with a weight that it has just drawn, and all weights are equally likely.',
	R5: 'If no task has weight 0, one of the lowest weight is picked, and the others on that CPU age by one.',
	R6: 'If a task has weight 0, the one that reached 0 first is picked, and nobody ages.',
	R7: 'A task that keeps running has the CPU for one whole slice. Then another task is picked, if one waits.',
	S3: 'Each waiting task is in the list of its weight, and a task that is not ready is in none.',
	S4: 'Ageing moves the zero index and touches no task, so it takes constant time.',
	S5: 'A bit is set exactly where a list has tasks, and the search uses those bits.',
	S6: 'Weights come from random32().',
	T1: 'The class serves every ready task, and never crashes, hangs or warns.',
	T2: 'A task that has blocked or left does not run until it is ready again.',
};

/** The first and the last so many steps of a long sequence are shown. */
const shownSteps = 12;

export const explainFault = async (fault: Fault, mix: Mix, file: string): Promise<string> => {
	const {violation, events} = fault;
	const {steps: [rerun] = [], stderr = ''} = events
		? await runDriver(mix.program, [{events, replaced: mix.replaced, withPrinting: true}])
		: {};
	const steps = rerun?.slice(0, violation.step + 1) ?? fault.steps;
	const last = steps.at(-1);
	const place = last?.stop && (await locateStop(mix.program, last, file));
	const finding = last?.stop === 'sanitizer' && sanitizerFinding(stderr);
	const cpu = violation.cpu ?? last?.cpu ?? 0;
	const queueAfter = (some: Step[]): string =>
		describeQueue(
			some.flatMap(({queues}) => queues).findLast(queue => queue.cpu === cpu),
			mix.parameters.weights,
		);
	return [
		[violation.message, finding && `The sanitizer says: ${finding}.`, place && `See ${place}`]
			.filter(Boolean)
			.join(' '),
		`The rule: ${ruleTexts[violation.rule]}`,
		...(events === undefined ? [] : ['The shortest sequence found:', ...describeSteps(steps.slice(1))]),
		...(events === undefined ? [] : [`Before the last step: ${queueAfter(steps.slice(0, -1))}`]),
		...(events === undefined || last?.stop ? [] : [`After it:             ${queueAfter(steps)}`]),
	].join('\n');
};

const describeSteps = (steps: Step[]): string[] => {
	const hasSeveralCpus = steps.some(({cpu}) => cpu > 0);
	const lines = steps.map((step, index) => {
		const where = hasSeveralCpus && step.kind !== 'ticks' ? `CPU ${step.cpu}: ` : '';
		const drew = step.draws.length > 0 ? ` aufair_draw() gives ${step.draws.join(' and ')}.` : '';
		const printed = step.printed.split('\n', 3).flatMap(line => (line ? [`\n       | ${line}`] : []));
		return `${`${index + 1}`.padStart(4)}. ${where}${describeStep(step)}${drew}${printed.join('')}`;
	});
	const hidden = lines.length - 2 * shownSteps;
	return hidden > 1 ? lines.toSpliced(shownSteps, hidden, `      (${hidden} more steps)`) : lines;
};

const describeStep = ({kind, task, result, resched, stop}: Step): string => {
	const name = nameOf(task);
	const [ticks, last] = result === 1 ? ['One tick passes', 'It'] : [`${result} ticks pass`, 'The last one'];
	const picked = result >= 0 ? `${nameOf(result)} is picked.` : 'No task is picked.';
	const texts: Partial<Record<Step['kind'], string>> = {
		wake: `${name} becomes ready.`,
		block: `${name} blocks.`,
		remove: `${name}, which is not running, leaves the CPU's queue.`,
		yield: `${name} yields.`,
		preempt: `A higher class takes the CPU${task >= 0 ? ` from ${name}` : ''}.`,
		ticks: stop ? 'A tick comes.' : `${ticks}.${resched ? ` ${last} asks for a pick.` : ''}`,
		pick: stop ? 'The core asks for a pick.' : picked,
	};
	return texts[kind] ?? '';
};

const describeQueue = (queue: Queue | undefined, weights: number): string => {
	if (queue === undefined) {
		return 'zero index 0; no task is in a list';
	}

	const tasks = [...placesIn(queue, weights)]
		.sort(([, a], [, b]) => a.weight - b.weight)
		.map(([task, {list, weight}]) => `${nameOf(task)} in list ${list} (weight ${weight})`);
	const more = tasks.length > 8 ? ` and ${tasks.length - 8} more` : '';
	return `zero index ${queue.zero}; ${tasks.slice(0, 8).join(', ') || 'no task is in a list'}${more}`;
};
