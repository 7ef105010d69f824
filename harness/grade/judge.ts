import fs from 'node:fs';
import path from 'node:path';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {imageName} from '../../qemu/image/find.js';
import {inspectImage} from '../../qemu/image/inspect.js';
import {silent} from '../events.js';
import {chooseKernel} from '../guest/kernel/choose.js';
import {cachePath} from '../host/paths.js';
import {removeFolder} from '../host/remove-folder.js';
import {runSuite, type SuiteOutcome} from '../runner/index.js';
import {checkFunctions} from './check-functions.js';
import {requireSpace} from './disk-space.js';
import {SolutionError, SubmissionError} from './errors.js';
import {allOpen, findingsOfRun, withCheck} from './findings.js';
import {guestRunsAfter} from './guest-tests.js';
import type {Findings} from './judgement.js';
import type {Numbers} from './numbers.js';
import {writeOwnFiles} from './own-files.js';
import {judgeOwnTests, type TestsContext} from './own-tests.js';
import {equalsShippedAnswer} from './shipped-answer.js';
import type {SourceBuilder} from './source-builder.js';
import type {Source} from './source-reader.js';
import {unpackSubmission, type Changes, type Submission, type SubmissionContents} from './submissions/index.js';

export type GradingContext = {
	numbers: Numbers;
	/** The time limit in seconds. It applies separately to unpacking, checking, building and testing. */
	timeout: number;
	/** How many guests one submission may have at once. */
	concurrency: number;
	scratch: string;
	/** Resolves to the builder that all submissions share. */
	builder: () => Promise<SourceBuilder>;
	/** This is set if the students' own tests are judged too. */
	tests?: TestsContext;
	/** Says what is being done with a submission. */
	onActivity: (submission: Submission, activity: string) => void;
};

/**
 * Resolves only to evidence about the solution, and rejects in every other case. The submission's files, such as its
 * image and its report, go in `folder`. `choice` has the values of --use. If an earlier run has judged the class,
 * `known` has its findings.
 */
export const judgeSubmission = async (
	submission: Submission,
	{folder, choice, known}: {folder: string; choice: string[]; known?: Findings},
	grading: GradingContext,
): Promise<Findings> => {
	const scratch = path.join(grading.scratch, submission.slug);
	const onActivity = (activity: string): void => grading.onActivity(submission, activity);
	const step = {folder, scratch, grading, onActivity, startTimeLimit: () => timeLimit(grading.timeout)};
	try {
		onActivity('unpacking');
		const texts = grading.tests && new Map<string, string>();
		const contents = await unpackSubmission(submission, {
			scratch: path.join(scratch, 'unpacked'),
			signal: step.startTimeLimit(),
			choice,
			texts,
		});
		const {judgeClass, newFiles} = await read(contents, step);
		const findings = {...(known ?? (await judgeClass())), kind: contents.kind};
		if (grading.tests === undefined) {
			return findings;
		}

		const files = new Map([...newFiles, ...(texts ?? [])]);
		return {...findings, ownTests: await judgeOwnTests(files, {...grading, ...grading.tests, ...step})};
	} finally {
		// What cannot be removed is in nobody else's way.
		await removeFolder(scratch).catch(() => undefined);
	}
};

const read = async (
	contents: SubmissionContents,
	step: Step,
): Promise<{judgeClass: () => Promise<Findings>; newFiles: Changes}> => {
	if (contents.kind === 'image') {
		return {judgeClass: async () => judgeImage(contents.file, step), newFiles: new Map()};
	}

	const builder = await step.grading.builder();
	const source = await builder.reader.read(contents, step.scratch, step.startTimeLimit());
	writeOwnFiles(source.own, step.folder);
	const {changes, base} = source.own;
	const equalsAnswer = equalsShippedAnswer(changes.get(base.line.classFile) ?? '') || undefined;
	return {
		async judgeClass() {
			const findings = await judgeSource(source, builder, step);
			return {ported: source.ported, ...findings, causes: [...source.remarks, ...findings.causes], equalsAnswer};
		},
		newFiles: source.newFiles,
	};
};

type Step = {
	folder: string;
	scratch: string;
	grading: GradingContext;
	/** Starts the time limit of one step, and returns the signal that aborts when it is reached. */
	startTimeLimit: () => AbortSignal;
	onActivity: (activity: string) => void;
};

const judgeImage = async (file: string, step: Step): Promise<Findings> => {
	const {architecture} = await inspectImage(file);
	fs.copyFileSync(file, path.join(step.folder, imageName(architecture)));
	const outcome = await runTests(step.grading.numbers, step);
	// It may be the wrong image, or use another number for the policy.
	if (outcome.fault === 'no class') {
		throw new SubmissionError('Its kernel has no AUFAIR that a task can enter.', outcome.results.abort);
	}

	return findingsOfRun(outcome, {});
};

const judgeSource = async (source: Source, builder: SourceBuilder, step: Step): Promise<Findings> => {
	const {scratch, grading, startTimeLimit} = step;
	const {changes, policy, isClassFileOnly, ported} = source;
	step.onActivity('checking');
	const settings = {scratch: path.join(scratch, 'check'), sandbox: builder.sandbox, signal: startTimeLimit()};
	const {findings: check, compileError} = await checkFunctions(source.own.changes, settings);
	const untested = {tests: [], causes: []};

	// That a port does not work says nothing about the solution in its own kernel.
	const withoutGuest = (port: NonNullable<Source['ported']>, obstacle: string): Findings => {
		if (check.functions === undefined) {
			throw new SubmissionError(`It is for Linux ${port.from}, and needs its kernel image. ${obstacle}`);
		}

		return withCheck(check, {...untested, ported: {...port, obstacle}});
	};

	if (ported !== undefined && compileError !== undefined) {
		return withCheck(allOpen, {...untested, problem: compileError, ported: undefined});
	}

	if (ported?.obstacle !== undefined) {
		return withoutGuest(ported, ported.obstacle);
	}

	let breaksS7;
	try {
		breaksS7 = await builder.build(changes, step);
	} catch (error) {
		if (!(error instanceof SolutionError)) {
			throw error;
		}

		if (ported !== undefined) {
			return withoutGuest(ported, error.message.split('\n')[0] ?? '');
		}

		const lacksField = /struct (sched_aufair_entity|aufair_rq)' has no member/.test(error.message);
		const causes =
			isClassFileOnly && lacksField ? ['If that field was added to a header, the header was not handed in.'] : [];
		return withCheck(check.isUnchecked ? allOpen : check, {problem: error.message, tests: [], causes});
	}

	const outcome = await runTests({...grading.numbers, policy}, step, guestRunsAfter(check, isClassFileOnly));
	const findings = findingsOfRun(outcome, check);
	const s7 = {rule: 'S7', title: 'S7: with the option off, it builds and has no AUFAIR symbol', message: breaksS7};
	return {
		...findings,
		tests: [...findings.tests, {...s7, status: breaksS7 === undefined ? 'passed' : 'failed'}],
		causes: [...findings.causes, ...(breaksS7 === undefined ? [] : [`S7: ${breaksS7}`])],
	};
};

const timeLimit = (seconds: number): AbortSignal => {
	const controller = new AbortController();
	const reason = new SubmissionError(
		`It took longer than the ${seconds} s that a step may take.`,
		'--timeout sets that.',
	);
	setTimeout(() => controller.abort(Object.assign(reason, {status: 1})), seconds * 1000).unref();
	return controller.signal;
};

const runTests = async (parameters: Partial<Parameters>, step: Step, runs: string[][] = []): Promise<SuiteOutcome> => {
	const {folder: out, grading, startTimeLimit} = step;
	step.onActivity('testing');
	const kernel = await chooseKernel({...parameters, kernel: out, out}, silent);
	const {concurrency} = grading;
	const [match, ...later] = runs;
	const signal = startTimeLimit();
	const outcome = await runSuite({kernel, out, rules: true, match, concurrency, signal, listener: silent});
	if (outcome.status === 0) {
		return outcome;
	}

	// A guest's memory is a file in the cache, so a full disk can look like a fault of its kernel.
	requireSpace(out);
	requireSpace(cachePath());
	return later.length > 0 && outcome.results.abort === undefined ? runTests(parameters, step, later) : outcome;
};
