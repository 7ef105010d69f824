/** Turns a failure into what a student reads: what was odd, what went wrong, and the events that lead to it. */
import {placesOf, sanitizerFinding} from './crashes.js';
import {ownCode, runDriver, type Event, type Queue, type Step} from './driver.js';
import {namesIn} from './functions.js';
import type {Program} from './program.js';
import type {Failure} from './trials.js';
import {describeWeights, nameOf, type Violation} from './violation.js';

/** A failure of the solution's own code. Playing `events` shows it again. */
export type Fault = {rule: string; explanation: string; events: Event[]};

const ruleTexts: Record<string, string> = {
	R1: 'Any number of tasks may be ready.',
	R2: 'Every weight from 0 to AUFAIR_NB_WEIGHTS - 1 can come, and no other.',
	R3: 'A task waits with a weight that it has just drawn, and all weights are equally likely.',
	R5: 'If no task has weight 0, one of the lowest weight is picked, and the others on that CPU age by one.',
	R6: 'If a task has weight 0, the one that reached 0 first is picked, and nobody ages.',
	R7: 'A task that keeps running has the CPU for one whole slice. Then another task is picked, if one waits.',
	S3: 'Each waiting task is in the list of its weight, and a task that is not ready is in none.',
	S4: 'Ageing moves the zero index and touches no task, so it takes constant time.',
	S5: 'A bit is set exactly for each weight that has tasks, and the search uses those bits.',
	S6: 'Weights come from random32().',
	T1: 'While a task is ready, a pick returns one.',
	T2: 'A task that has blocked or left does not run until it is ready again.',
};

/** The first and the last so many steps of a long sequence are shown. */
const shownSteps = 12;

export const explainFailure = async (program: Program, {trial, violation}: Failure): Promise<Fault> => {
	const {events} = trial;
	const {played, stderr} = await runDriver(program, [{...trial, mix: ownCode, explains: true}]);
	const steps = played[0]?.steps.slice(0, violation.step + 1) ?? [];
	const stop = steps.at(-1)?.stop;
	const finding = stop?.kind === 'sanitizer' ? sanitizerFinding(stderr) : undefined;
	const [place, ...callers] = stop === undefined ? [] : await placesOf(program, stop);
	const rule = ruleTexts[violation.rule];
	const lines = [
		...(await oddityIn(steps, program)),
		finding === undefined ? violation.message : `The code crashes: ${finding}.`,
		...(place === undefined
			? []
			: [`It is in ${place}`, ...callers.slice(0, 3).map(each => `  called by ${each}`)]),
		...(rule === undefined ? [] : [`The rule: ${rule}`]),
		...(trial.judge === undefined && steps.length > 1 ? describeSequence(steps, violation) : []),
	];
	return {rule: violation.rule, explanation: lines.join('\n'), events};
};

/** What goes wrong after a stand-in has been misused tends to be far from the cause, so that is said first. */
const oddityIn = async (steps: Step[], program: Program): Promise<string[]> => {
	const [note] = steps.flatMap(({notes}) => notes);
	const [place] = note === undefined ? [] : await placesOf(program, note);
	return note === undefined || place === undefined ? [] : [`In ${place}, ${note.text}.`];
};

const describeSequence = (steps: Step[], {cpu: shownCpu, waiting}: Violation): string[] => {
	const last = steps.at(-1) as Step;
	const queues = (some: Step[]): Queue[] => some.flatMap(step => step.queues);
	const queueAfter = (some: Step[]): string =>
		describeQueue(queues(some).findLast(({cpu}) => cpu === (shownCpu ?? last.cpu)));
	const byRules = waiting?.map(({task, weights, joinedAt}) => {
		const hasAged = Math.max(...weights) < Math.min(...joinedAt);
		const change = hasAged ? `aged from ${joinedAt.join(' or ')} to ` : '';
		return `${nameOf(task)} has ${change}${describeWeights(weights)}`;
	});
	return [
		'The shortest sequence found:',
		...describeSteps(steps.slice(1)),
		...(byRules === undefined ? [] : [`By the rules, before the last step: ${someOf(byRules)}`]),
		`Your queue before the last step: ${queueAfter(steps.slice(0, -1))}`,
		...(last.stop ? [] : [`Your queue after it: ${queueAfter(steps)}`]),
	];
};

const describeSteps = (steps: Step[]): string[] => {
	const hasSeveralCpus = steps.some(({cpu, caller}) => cpu > 0 || caller > 0);
	const lines = steps.map((step, index) => {
		const from = step.caller === step.cpu ? '' : `, in a call from CPU ${step.caller}`;
		const where = hasSeveralCpus && step.kind !== 'ticks' ? `CPU ${step.cpu}${from}: ` : '';
		const printed = step.printed.join('').split('\n', 3).filter(Boolean);
		const number = `${index + 1}`.padStart(4);
		return [`${number}. ${where}${describeStep(step)}${describeDraws(step)}`, ...printed].join('\n       | ');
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

const describeQueue = (queue: Queue | undefined): string => {
	const {zero = 0, bits = [], listOf = []} = queue ?? {};
	const tasks = someOf([...listOf].map(([task, list]) => `${nameOf(task)} in list ${list}`));
	return `zero is ${zero}; ${tasks || 'no task in a list'}; bits set: ${someOf(bits.map(String)) || 'none'}`;
};

const someOf = (items: string[]): string =>
	items.slice(0, 8).join(', ') + (items.length > 8 ? ` and ${items.length - 8} more` : '');
