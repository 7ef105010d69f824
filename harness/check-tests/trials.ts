/**
 * Decides which test runs on which kernel. A fault that is caught needs no more runs, which saves most of the time. The
 * order depends only on earlier results, so the same tests always get the same runs.
 */
import {faults, rightKernels, type Demand, type Fault, type Kernel} from './kernels.js';
import type {Test} from './plan.js';
import type {Run, RunRequest} from './run.js';

export type Trial = {
	test: Test;
	/** The runs on right kernels, up to the first that did not pass. It is empty if the test was not needed. */
	right: Array<{kernel: Kernel; run: Run}>;
	faulty: Map<Fault, Run>;
	anyPriority: boolean;
};

export type Execute = (request: RunRequest) => Promise<Run>;

/** The limit on a right kernel, in guest seconds in which the CPU is not idle. */
export const maxBusySeconds = 400;

/** On a faulty kernel, a test's own time limit of two minutes still gets to report. */
const minBusySeconds = 130;

export const isValid = ({right}: Trial): boolean =>
	right.length === rightKernels.length && right.every(({run}) => run.status === 'passed');

/** A program that checks its system calls fails on this kernel, whether or not it judges its figures. */
const isPlainError = ({words}: Fault): boolean => words === 'not-entered';

/** Whether a test has so far only printed figures, and judged none of them. */
export const isForReader = (trial: Trial): boolean =>
	isValid(trial) &&
	trial.right.every(({run}) => run.hasOnlyFigures) &&
	![...trial.faulty].some(([fault, {status}]) => status === 'failed' && !isPlainError(fault));

/** Whether a test seems to report a fault, but neither by its status nor at the start of a line. */
export const hidesItsVerdict = ({right, faulty}: Trial): boolean =>
	!right.some(({run}) => run.mentionsFailure) &&
	[...faulty.values()].some(({status, mentionsFailure}) => status === 'passed' && mentionsFailure);

export const catchesAll = (trials: Trial[]): boolean =>
	faults.every(fault => trials.some(({faulty}) => faulty.get(fault)?.status === 'failed'));

export const runTrials = async (tests: Test[], execute: Execute): Promise<Trial[]> => {
	const trials = tests.map((test): Trial => ({test, right: [], faulty: new Map(), anyPriority: false}));
	const validations = new Map<Trial, Promise<void>>();
	const validateOnce = async (trial: Trial): Promise<void> => {
		const validation = validations.get(trial) ?? validate(trial, execute);
		validations.set(trial, validation);
		return validation;
	};

	const catches = async (trial: Trial, fault: Fault): Promise<boolean> => {
		await validateOnce(trial);
		if (isValid(trial) && !trial.faulty.has(fault)) {
			const limit = Math.max(minBusySeconds, Math.ceil(2 * costOf(trial)));
			trial.faulty.set(fault, await execute({...trial, kernel: fault, maxBusySeconds: limit, endsEarly: true}));
		}

		return trial.faulty.get(fault)?.status === 'failed';
	};

	await Promise.all(trials.filter(({test}) => test.script === undefined).map(async trial => validateOnce(trial)));
	const orders = faults.map(fault => ({fault, order: likelyFirst(trials, fault.demand)}));
	await Promise.all(orders.map(async ({fault, order}) => some(order, async each => catches(each, fault))));

	// A test that prints figures may also judge them, which only a failure shows.
	const unclear = catchesAll(trials) ? [] : trials.filter(trial => isForReader(trial));
	const telling = faults.filter(fault => !isPlainError(fault));
	await Promise.all(unclear.map(async trial => some(telling, async fault => catches(trial, fault))));
	return trials;
};

const validate = async (trial: Trial, execute: Execute): Promise<void> => {
	const on = async (kernel: Kernel): Promise<Trial['right'][number]> => ({
		kernel,
		run: await execute({...trial, kernel, maxBusySeconds}),
	});
	const [kernel, ...others] = rightKernels as [Kernel, ...Kernel[]];
	let first = await on(kernel);
	// The exercise leaves the range of priorities open. A test gets the one that it was written for.
	if (first.run.status !== 'passed' && first.run.wasPriorityRefused) {
		trial.anyPriority = true;
		first = await on(kernel);
	}

	const runs = [
		first,
		...(first.run.status === 'passed' ? await Promise.all(others.map(async each => on(each))) : []),
	];
	const failed = runs.findIndex(({run}) => run.status !== 'passed');
	trial.right = failed === -1 ? runs : runs.slice(0, failed + 1);
};

const some = async <T>(items: T[], holds: (item: T) => Promise<boolean>): Promise<boolean> => {
	for (const item of items) {
		if (await holds(item)) {
			return true;
		}
	}

	return false;
};

const costOf = ({right}: Trial): number => Math.max(0, ...right.map(({run}) => run.busySeconds));

const hints: Record<Demand, RegExp> = {
	T1: /t(est)?[-_]?0?1(?!\d)|fair|shar|many|120/i,
	T2: /t(est)?[-_]?0?2(?!\d)|block|sleep|wake/i,
	T3: /t(est)?[-_]?0?3(?!\d)|slice|loop|preempt|quantum/i,
	T4: /t(est)?[-_]?0?4(?!\d)|other|normal|cfs|rank/i,
};

const likelyFirst = (trials: Trial[], demand: Demand): Trial[] => {
	// A script takes as long as all its programs. It comes before them only if it may be the judge of their figures.
	const groupOf = (trial: Trial): number => {
		const {name, script} = trial.test;
		if (script !== undefined) {
			return /\b(awk|grep|bc|import)\b/.test(script) ? 2 : 5;
		}

		const isJudged = trials.some(({test}) => test.script !== undefined) && isForReader(trial);
		return (isJudged ? 3 : 0) + (hints[demand].test(name.replace(/^.*\/(?=.*\d)/, '')) ? 0 : 1);
	};

	return trials.toSorted((a, b) => groupOf(a) - groupOf(b) || costOf(a) - costOf(b));
};
