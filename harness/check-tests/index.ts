/** Judges a student's tests: they should pass on right kernels, and fail on faulty ones. */
import pLimit from 'p-limit';
import type {Listener} from '../events.js';
import {withProgramFolder} from '../host/folders.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {printableLine} from '../printable.js';
import {compileTests, type Compiled} from './compile.js';
import {guestFilesFor} from './guest-files.js';
import {describeRight, rightKernels} from './kernels.js';
import {planTests, type Test} from './plan.js';
import {testsReport} from './report.js';
import {prepareGuest, runTest, type RunRequest} from './run.js';
import {readSettings, type Settings, type TestFiles} from './settings.js';
import {otherLanguagesIn} from './sources.js';
import {runTrials, type Trial} from './trials.js';
import {verdictOf, type TestsVerdict} from './verdict.js';

export type BuiltTests = Compiled & {files: TestFiles; settings: Settings; tests: Test[]};

export const buildTests = async (files: TestFiles, sandbox: Sandbox, signal?: AbortSignal): Promise<BuiltTests> => {
	const settings = readSettings(files);
	const compiled = await withProgramFolder(async scratch =>
		compileTests(files, settings, {scratch, sandbox, signal}),
	);
	return {...compiled, files, settings, tests: planTests(files, settings, compiled)};
};

export type JudgeOptions = {
	/** Resolves to the image of `buildSecondClass()`. It is not called if there is no test. */
	image: () => Promise<string>;
	/** How many guests may run at once. */
	concurrency: number;
	/** Called once the image is there. The signal that it returns ends the runs. */
	startTimeLimit?: () => AbortSignal;
	listener: Listener;
};

/** Runs the tests. Resolves to their verdict, and to the HTML of the report. */
export const judgeTests = async (
	built: BuiltTests,
	options: JudgeOptions,
): Promise<{verdict: TestsVerdict; report: string}> => {
	const {tests, errors, files} = built;
	const trials = tests.length === 0 ? [] : await runInGuests(built, options);
	const verdict = verdictOf(trials, {errors, otherLanguages: otherLanguagesIn(files)});
	return {verdict, report: testsReport(verdict, trials, errors)};
};

const runInGuests = async ({files, programs, settings, tests}: BuiltTests, options: JudgeOptions): Promise<Trial[]> => {
	const {concurrency, startTimeLimit, listener} = options;
	const image = await options.image();
	listener({type: 'stage', title: 'Running the tests on right and faulty kernels'});
	const snapshot = await prepareGuest(image, await guestFilesFor(files, programs), settings.fast);
	const failure = new AbortController();
	const signal = AbortSignal.any([failure.signal, ...(startTimeLimit ? [startTimeLimit()] : [])]);
	const inGuest = pLimit(concurrency);
	const runs: Array<Promise<unknown>> = [];
	let count = 0;
	const execute = async (request: RunRequest): ReturnType<typeof runTest> => {
		const {test, kernel} = request;
		const run = inGuest(async () => {
			const where = rightKernels.includes(kernel) ? describeRight(kernel) : `"${kernel.text}"`;
			listener({type: 'progress', detail: `run ${++count}, ${printableLine(test.name)} on ${where}`});
			return runTest(snapshot, request, signal);
		});
		runs.push(run);
		return run;
	};

	try {
		return await runTrials(tests, execute);
	} finally {
		failure.abort();
		await Promise.allSettled(runs);
		snapshot.drop();
	}
};
