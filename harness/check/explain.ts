/** Turns a failure into what a student reads: what was odd, what went wrong, and the events that lead to it. */
import {placesOf, sanitizerFinding} from './crashes.js';
import {describeStep, hasSeveralCpus, someOf} from './describe-step.js';
import {ownCode, runDriver, type Event, type Mix, type Queue, type Step} from './driver.js';
import type {Program} from './program.js';
import type {Failure} from './trials.js';
import {describeWeights, nameOf, type Violation} from './violation.js';

/** A failure of the solution's own code. Playing `events` shows it again. */
export type Fault = {
	rule: string;
	explanation: string;
	events: Event[];
	/** False if an experiment has found it, whose steps would show a reader nothing. */
	hasSequence: boolean;
	/** Right functions with which the events pass. */
	mendedBy?: Mix;
};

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

export const explainFailure = async (program: Program, failure: Failure, mendedBy?: Mix): Promise<Fault> => {
	const {trial, violation} = failure;
	const {steps, lines} = await examineFailure(program, failure);
	const hasSequence = trial.judge === undefined && steps.length > 1;
	const explanation = [...lines, ...(hasSequence ? describeSequence(steps, violation) : [])].join('\n');
	return {rule: violation.rule, explanation, events: trial.events, hasSequence, mendedBy};
};

/** Plays a failure again with backtraces. Resolves to its steps, and to lines that say what went wrong and where. */
export const examineFailure = async (
	program: Program,
	{trial, violation}: Failure,
): Promise<{steps: Step[]; lines: string[]}> => {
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
	];
	return {steps, lines};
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
	const withCpus = hasSeveralCpus(steps);
	const lines = steps.map((step, index) => {
		const number = `${index + 1}`.padStart(4);
		return `${number}. ${describeStep(step, withCpus).replaceAll('\n', '\n       ')}`;
	});
	const hidden = lines.length - 2 * shownSteps;
	return hidden > 1 ? lines.toSpliced(shownSteps, hidden, `      (${hidden} more steps)`) : lines;
};

const describeQueue = (queue: Queue | undefined): string => {
	const {zero = 0, bits = [], listOf = []} = queue ?? {};
	const tasks = someOf([...listOf].map(([task, list]) => `${nameOf(task)} in list ${list}`));
	return `zero is ${zero}; ${tasks || 'no task in a list'}; bits set: ${someOf(bits.map(String)) || 'none'}`;
};
