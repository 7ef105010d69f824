/** Runs the compiled solution. c/driver.c reads a heading and events for each run, and answers with its steps. */
import {BuildError} from '../errors.js';
import {maskOf, type FunctionName} from './functions.js';
import type {Program} from './program.js';

/** This is STAND_IN_CPUS of c/stand-ins/runtime.h. */
export const cpuCount = 3;

/**
 * - `wake`: `task` becomes ready on `cpu`. `leave`: it stops being ready, whether it runs or waits.
 * - `block`, `yield`: the task that runs on `cpu` does so. `interrupt`: the core asks for a pick for its own reasons.
 * - `preempt`, `resume`: a higher class takes `cpu`, and gives it back.
 * - `ticks`: so many ticks pass on all CPUs.
 * - `hide`: the bitmap is put back, behind the solution's back, to what it was before the last `wake`.
 * - `draws`: aufair_draw() is called many times.
 * - `probe`: the function numbered `task` is called many times, with pointers that it cannot follow.
 */
const eventKinds = [
	'wake',
	'leave',
	'block',
	'yield',
	'interrupt',
	'preempt',
	'resume',
	'ticks',
	'hide',
	'draws',
	'probe',
] as const;

const stepKinds = [
	'boot',
	'wake',
	'block',
	'remove',
	'yield',
	'interrupt',
	'preempt',
	'ticks',
	'pick',
	'hide',
	'draws',
	'probe',
] as const;

/** `given up` is a BUG() or a warning without a condition. `stuck` is a loop that is empty. */
const stopKinds = ['crash', 'warning', 'given up', 'sanitizer', 'loop', 'stuck'] as const;

const tags = ['reply', 'stop', 'text', 'note', 'printed', 'draw', 'queue', 'counts'] as const;

/** What happens to the class. The driver skips an event that is impossible at its place. */
export type Event = {
	kind: (typeof eventKinds)[number];
	cpu?: number;
	/** The CPU that wakes the task or takes it away. The default is `cpu`. */
	caller?: number;
	task?: number;
	ticks?: number;
	/** What aufair_draw() is led to return during the event. Each further call is led to one more. */
	weight?: number;
	/** Whether the next event comes before the pick that this one makes necessary. */
	defers?: boolean;
};

/** One CPU's lists, and the bits that are set. `damagedList` is the index of such a list, or -1. */
export type Queue = {cpu: number; zero: number; damagedList: number; bits: number[]; listOf: Map<number, number>};

/** Something that a stand-in has said. It has a backtrace only in a run that `explains`. */
export type Note = {text: string; frames: number[]};

export type Stop = Note & {kind: (typeof stopKinds)[number]};

/** One call of the core. An event can take several: a wake-up on an idle CPU is followed by a pick. */
export type Step = {
	kind: (typeof stepKinds)[number];
	/** The index of the event that led to it. */
	event: number;
	cpu: number;
	caller: number;
	task: number;
	/** The picked task, which is -1 for NULL and -2 for any other wrong pointer, or the number of ticks. */
	result: number;
	/** Bit masks of the CPUs that were asked to pick, and of the eight functions that were called. */
	resched: number;
	called: number;
	/** The number of basic blocks that the solution ran. */
	blocks: number;
	/** The number of calls of random32(), and of other generators. */
	randomWords: number;
	otherWords: number;
	draws: Array<{cpu: number; weight: number}>;
	/** Only the queues that have changed. */
	queues: Queue[];
	printed: string[];
	notes: Note[];
	/** Of a `draws` step: two histograms in one list, or else the random word that gave a weight out of range. */
	counts?: number[];
	/** How the solution ended the run in this step. */
	stop?: Stop;
};

/** Which of the solution's functions are replaced by right ones, and how those lay out the queue. */
export type Mix = {replaced: FunctionName[]; layout: number};

export const ownCode: Mix = {replaced: [], layout: 0};

/** c/right-functions.c knows these. The first is the starter's. */
export const layouts = [0, 1, 2, 3, 4, 5, 6, 7];

export type Run = {events: Event[]; mix: Mix; withoutQueues?: boolean; explains?: boolean};

/** `isComplete` is the driver's word that every step of the run has had its answer. */
export type Played = {steps: Step[]; isComplete: boolean};

const sanitizerOptions = 'abort_on_error=1:symbolize=0:detect_leaks=0:handle_segv=0:print_summary=0:print_legend=0';

/** Resolves to the steps of each run, and to what the sanitizers said. */
export const runDriver = async (program: Program, runs: Run[]): Promise<{played: Played[]; stderr: string}> => {
	const {failed, stdout, stderr, shortMessage} = await program.run([program.driver, program.player], {
		input: runs.map(run => inputOf(run, program)).join(''),
		env: {ASAN_OPTIONS: sanitizerOptions, UBSAN_OPTIONS: sanitizerOptions},
	});
	if (failed) {
		throw new BuildError(`The check's own program failed: ${stderr.slice(-1000) || shortMessage}`);
	}

	const played = (JSON.parse(stdout) as Output).map(({steps, isComplete}) => ({
		steps: steps.map(step => stepOf(step)),
		isComplete,
	}));
	program.hasHung ||= played.some(({steps}) => steps.at(-1)?.stop?.kind === 'stuck');
	return {played, stderr};
};

const inputOf = ({events, mix, withoutQueues = false, explains = false}: Run, {hasHung}: Program): string => {
	const heading = [maskOf(mix.replaced), mix.layout, +!withoutQueues, +explains, +hasHung, events.length];
	const lines = events.map(
		({kind, cpu = 0, caller = cpu, task = 0, ticks = 0, weight = 0, defers = false}) =>
			`${eventKinds.indexOf(kind)} ${cpu} ${caller} ${task} ${ticks} ${weight} ${+defers}\n`,
	);
	return `${heading.join(' ')}\n${lines.join('')}`;
};

/** A step is the driver's own description of it, and the records of the player's log. Each begins with its tag. */
type Output = Array<{steps: number[][][]; isComplete: boolean}>;

const stepOf = ([[kind = 0, event = 0, cpu = 0, caller = 0, task = 0] = [], ...records]: number[][]): Step => {
	const step: Step = {
		kind: stepKinds[kind] ?? 'boot',
		...{event, cpu, caller, task, result: 0, resched: 0, called: 0, blocks: 0, randomWords: 0, otherWords: 0},
		...{draws: [], queues: [], printed: [], notes: []},
		stop: {kind: 'crash', text: 'it ends the program', frames: []},
	};
	let text = '';
	for (const [tag = 0, ...numbers] of records) {
		const [first = 0, second = 0] = numbers;
		switch (tags[tag]) {
			case 'reply':
				[step.result = 0, step.resched = 0, step.called = 0, step.blocks = 0] = numbers;
				[step.randomWords = 0, step.otherWords = 0] = numbers.slice(4);
				step.stop = undefined;
				break;
			case 'stop':
				step.stop = {kind: stopKinds[first] ?? 'crash', text, frames: numbers.slice(2)};
				step.called = second;
				break;
			case 'text':
				text = Buffer.from(numbers).toString();
				break;
			case 'note':
				step.notes.push({text, frames: numbers.slice(2)});
				break;
			case 'printed':
				step.printed.push(text);
				break;
			case 'draw':
				step.draws.push({cpu: first, weight: second});
				break;
			case 'queue':
				step.queues.push(queueOf(numbers));
				break;
			case 'counts':
				step.counts = numbers;
		}
	}

	return step;
};

const queueOf = ([cpu = 0, zero = 0, damagedList = -1, bitCount = 0, , ...numbers]: number[]): Queue => {
	const listOf = new Map<number, number>();
	for (let index = Math.max(0, bitCount); index < numbers.length; index += 2) {
		listOf.set(numbers[index] ?? 0, numbers[index + 1] ?? 0);
	}

	return {cpu, zero, damagedList, bits: numbers.slice(0, bitCount), listOf};
};
