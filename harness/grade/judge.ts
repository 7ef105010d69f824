import fs from 'node:fs';
import path from 'node:path';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {imageName} from '../../qemu/image/find.js';
import {inspectImage} from '../../qemu/image/inspect.js';
import {silent} from '../events.js';
import {chooseKernel} from '../guest/kernel/choose.js';
import {problemsIn} from '../results/causes.js';
import {runSuite} from '../runner/index.js';
import {unpackSubmission, type SubmissionContents} from './unpack-submission.js';
import type {Submission} from './list-submissions.js';
import type {Judgement} from './judgement.js';
import type {SourceBuilder} from './source-builder.js';

export type GradingContext = {
	parameters: Partial<Parameters>;
	/** The time limit in seconds. It applies separately to unpacking, building and testing. */
	timeout: number;
	/** How many guests one submission may have at once. */
	concurrency: number;
	scratch: string;
	/** Resolves to the shared builder, or to the reason why source may not be built on this host. */
	builder: () => Promise<SourceBuilder | string>;
};

export type Findings = Omit<Judgement, 'format' | 'version' | 'name' | 'identity' | 'seconds'>;

/** The names of the errors that are a submission's fault. Any other ends the whole run, and costs nobody points. */
const submissionErrors = new Set(['SubmissionError', 'PatchError', 'ImageError', 'InputError']);

/** Builds one submission if it is source, and tests it. Its files go in `folder`. */
export const judgeSubmission = async (
	submission: Submission,
	folder: string,
	grading: GradingContext,
): Promise<Findings> => {
	const scratch = path.join(grading.scratch, submission.slug);
	let limit: AbortSignal | undefined;
	const startTimeLimit = (): AbortSignal => (limit = timeLimit(grading.timeout));
	const asFindings = (error: Error): Findings => {
		if (!limit?.aborted && !submissionErrors.has(error.name)) {
			throw error;
		}

		const {message} = limit?.aborted ? (limit.reason as Error) : error;
		return {problem: message, tests: [], causes: []};
	};

	try {
		const contents = await unpackSubmission(
			submission.file,
			path.join(scratch, 'unpacked'),
			startTimeLimit(),
		).catch(asFindings);
		if ('tests' in contents) {
			return contents;
		}

		const step = {folder, scratch: path.join(scratch, 'patched'), grading, startTimeLimit};
		if (contents.kind === 'image') {
			return {kind: 'image', ...(await judgeImage(contents.file, step).catch(asFindings))};
		}

		// A failure to create the builder is not this submission's fault, so it is not caught.
		const builder = await grading.builder();
		const findings =
			typeof builder === 'string'
				? {refused: true as const, problem: builder, tests: [], causes: []}
				: await judgeSource(contents, builder, step).catch(asFindings);
		return {kind: contents.kind, ...findings};
	} finally {
		fs.rmSync(scratch, {recursive: true, force: true});
	}
};

type Step = {
	folder: string;
	scratch: string;
	grading: GradingContext;
	/** Starts the time limit of one step, and returns the signal that aborts when it is reached. */
	startTimeLimit: () => AbortSignal;
};

const judgeImage = async (file: string, {folder, grading, startTimeLimit}: Step): Promise<Findings> => {
	const {architecture} = await inspectImage(file);
	fs.copyFileSync(file, path.join(folder, imageName(architecture)));
	return runTests(folder, grading.parameters, grading.concurrency, startTimeLimit());
};

const judgeSource = async (
	contents: Exclude<SubmissionContents, {kind: 'image'}>,
	builder: SourceBuilder,
	step: Step,
): Promise<Findings> => {
	const {folder, scratch, grading, startTimeLimit} = step;
	const {policy, breaksS7} = await builder.build(contents, folder, scratch, startTimeLimit);
	const {tests, causes, problem} = await runTests(
		folder,
		{...grading.parameters, policy},
		grading.concurrency,
		startTimeLimit(),
	);
	const s7 = {rule: 'S7', title: 'S7: with the option off, it builds and has no AUFAIR symbol', message: breaksS7};
	return {
		problem,
		tests: [...tests, {...s7, status: breaksS7 === undefined ? 'passed' : 'failed'}],
		causes: breaksS7 === undefined ? causes : [...causes, `S7: ${breaksS7}`],
	};
};

const timeLimit = (seconds: number): AbortSignal => {
	const controller = new AbortController();
	const reason = {message: `It took longer than the ${seconds} s that --timeout allows.`, status: 1};
	setTimeout(() => controller.abort(reason), seconds * 1000).unref();
	return controller.signal;
};

const runTests = async (
	out: string,
	parameters: Partial<Parameters>,
	concurrency: number,
	signal: AbortSignal,
): Promise<Findings> => {
	const kernel = await chooseKernel({...parameters, kernel: out, out}, silent);
	const {results} = await runSuite({kernel, out, rules: true, concurrency, signal, listener: silent});
	return {
		problem: results.abort,
		tests: results.tests.map(({rule, title, status, message}) => ({rule, title, status, message})),
		causes: problemsIn(results.tests).map(({cause, tests}) =>
			cause ? `${cause.rule}: ${cause.text}` : tests[0].title,
		),
	};
};
