/** Runs the compiled solution. c/driver.c reads a header and events for each run, and answers with JSON lines. */
import {BuildError} from '../errors.js';
import {maskOf, type FunctionName} from './functions.js';
import type {Program} from './program.js';

/** This is CHECK_CPUS of c/driver.h. */
export const cpuCount = 3;

/** What happens to the class. The driver skips an event that is impossible at its place. */
export type Event = {
	/**
	 * - `wake`: `task` becomes ready on `cpu`. `leave`: it stops being ready, whether it runs or waits.
	 * - `block`, `yield`: the task that runs on `cpu` does so.
	 * - `preempt`, `resume`: a higher class takes `cpu`, and gives it back. `preempt-next` waits for its next pick.
	 * - `ticks`: so many ticks pass on all CPUs.
	 * - `clear-bit`: the bit of the list of `task` is cleared behind the solution's back.
	 * - `seed`: `task` becomes the seed of random32().
	 * - `draws`: aufair_draw() is called many times.
	 */
	kind:
		| 'wake'
		| 'leave'
		| 'block'
		| 'yield'
		| 'preempt'
		| 'preempt-next'
		| 'resume'
		| 'ticks'
		| 'clear-bit'
		| 'seed'
		| 'draws';
	cpu?: number;
	task?: number;
	ticks?: number;
	/** What aufair_draw() returns during the event. Each further call returns one more. */
	weight?: number;
};

/** One CPU's lists. `wrongBit` and `damagedList` are the index of such a list, or -1. */
export type Queue = {
	cpu: number;
	zero: number;
	wrongBit: number;
	damagedList: number;
	listed: Array<[task: number, list: number]>;
};

/** How the solution ended a run. `calls` are the eight functions under way, by number and outermost first. */
export type Stop = {stop: 'crash' | 'sanitizer' | 'loop' | 'warning'; text: string; calls: number[]; frames: number[]};

/** One call of the core. An event can take several: a wake-up on an idle CPU is followed by a pick. */
export type Step = {
	kind: 'boot' | 'wake' | 'block' | 'remove' | 'yield' | 'preempt' | 'ticks' | 'pick' | 'draws';
	cpu: number;
	task: number;
	/** The picked task, which is -1 for NULL and -2 for any other wrong pointer, or the number of ticks. */
	result: number;
	/** Bit masks of the CPUs that must reschedule, and of the eight functions that were called. */
	resched: number;
	called: number;
	/** The number of basic blocks that the solution ran. */
	blocks: number;
	/** The weights that aufair_draw() returned, and the number of other calls of random32(). */
	draws: number[];
	randomWords: number;
	/** A weight that aufair_add() was given, if it is out of range. */
	badWeight?: number;
	/** Only the queues that have changed. */
	queues: Queue[];
	printed: string;
} & Partial<Stop> &
	Partial<DrawCounts>;

/** What a `draws` step reports: a weight out of range with its random word, or else two histograms in one list. */
type DrawCounts = {outOfRange: number; word: number; otherWords: number; counts: number[]};

export type Run = {
	events: Event[];
	/** The functions for which the answer's run in place of the solution's. */
	replaced: FunctionName[];
	withoutQueues?: boolean;
	withPrinting?: boolean;
};

const sanitizerOptions = 'abort_on_error=1:symbolize=0:detect_leaks=0:handle_segv=0:print_summary=0:print_legend=0';

/** Resolves to the steps of each run, and to what the sanitizers said. */
export const runDriver = async (program: Program, runs: Run[]): Promise<{steps: Step[][]; stderr: string}> => {
	const {failed, stdout, stderr, shortMessage} = await program.run([program.file], {
		input: runs.map(run => inputOf(run)).join(''),
		env: {ASAN_OPTIONS: sanitizerOptions, UBSAN_OPTIONS: sanitizerOptions},
	});
	if (failed) {
		throw new BuildError(`The check's own program failed: ${stderr.slice(-1000) || shortMessage}`);
	}

	return {steps: parseRuns(stdout), stderr};
};

const inputOf = ({events, replaced, withoutQueues = false, withPrinting = false}: Run): string => {
	const lines = events.map(
		({kind, cpu = 0, task = 0, ticks = 0, weight = 0}) => `${kind} ${cpu} ${task} ${ticks} ${weight}\n`,
	);
	return `${maskOf(replaced)} ${Number(!withoutQueues)} ${Number(withPrinting)} ${events.length}\n${lines.join('')}`;
};

/** A line with a `kind` begins a step, later lines add to it, and an empty line ends the run. */
const parseRuns = (output: string): Step[][] => {
	const runs: Step[][] = [];
	let step = emptyStep();
	let steps = [step];
	for (const line of output.split('\n').slice(0, -1)) {
		if (line === '') {
			runs.push(steps);
			step = emptyStep();
			steps = [step];
			continue;
		}

		const fields = JSON.parse(line) as Partial<Step>;
		if (fields.kind !== undefined) {
			step = emptyStep();
			steps.push(step);
		}

		Object.assign(step, fields, {printed: step.printed + (fields.printed ?? '')});
	}

	return runs;
};

const emptyStep = (): Step => ({
	...{kind: 'boot', cpu: 0, task: -1, result: 0, resched: 0, called: 0, blocks: 0},
	...{draws: [], randomWords: 0, queues: [], printed: ''},
});
