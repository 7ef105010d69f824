import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import {mebibyte} from '../../kernel-patch/source/limits.js';
import {readTree} from '../../kernel-patch/source/tree.js';
import {buildSecondClass} from '../check-tests/kernel/build.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {claimFolder} from '../host/output-folder.js';
import {cachePath} from '../host/paths.js';
import {removeFolder} from '../host/remove-folder.js';
import {openSandbox, type Sandbox} from '../host/sandbox/index.js';
import {printableLine} from '../printable.js';
import {requireSpace} from './disk-space.js';
import {BadBase} from './errors.js';
import {
	gradesFolderIn,
	updateGradebook,
	withGradebookLock,
	type Gradebook,
	type Row,
	type Settings,
} from './gradebook/index.js';
import type {HandIn} from './enrol.js';
import {takeIn, type Intake, type IntakeOptions} from './intake.js';
import type {GradingContext} from './judge.js';
import {SourceBuilder} from './source-builder.js';
import type {Submission} from './submissions/index.js';
import {bringUpToDate, settingsKeyOf} from './up-to-date.js';

export type GradeOptions = IntakeOptions & {
	/** The time limit in seconds. It applies separately to each step for each submission. */
	timeout: number;
	/** Whether to build submitted source without a sandbox. */
	trust?: boolean;
	onIntake: (intake: Intake) => void;
	/** `error` is what kept the submission from being graded. */
	onRow: (row: Row, outcome: {isNew: boolean; error?: unknown}) => void;
};

/** Judges each submission in a folder or a download that has no up-to-date judgement, and writes OUT/grades. */
export const grade = async (input: string, options: GradeOptions): Promise<Gradebook> => {
	const {out, listener} = options;
	// The cache takes the memory of a guest for each core, and its snapshots.
	requireSpace(cachePath(), 512 * mebibyte);
	requireSpace(out, 256 * mebibyte);

	const folder = gradesFolderIn(out);
	const work = path.resolve(out, 'grades.work');
	await claimFolder(work);
	return withGradebookLock(out, listener, async () => {
		const scratch = path.join(work, 'scratch');
		await removeFolder(scratch);
		fs.mkdirSync(scratch);
		try {
			const intake = await takeIn(input, scratch, options);
			const settingsKey = await settingsKeyOf(intake.state.settings);
			options.onIntake(intake);
			return await updateGradebook(folder, intake.state, listener, async book =>
				gradeAll(intake.submissions, {input, book, settingsKey, scratch}, options),
			);
		} finally {
			await removeFolder(scratch).catch(() => undefined);
		}
	});
};

type Run = {input: string; book: Gradebook; settingsKey: string; scratch: string};

const gradeAll = async (submissions: HandIn[], run: Run, options: GradeOptions): Promise<void> => {
	const {listener, timeout, rejudge} = options;
	const {book, scratch} = run;
	const {settings} = book.state;
	let builder: Promise<SourceBuilder> | undefined;
	let image: Promise<string> | undefined;
	let sandbox: Promise<Sandbox> | undefined;
	const sandboxOnce = async (): Promise<Sandbox> =>
		(sandbox ??= openSandbox({trust: options.trust, hidden: [run.input, options.out]}));
	const imageOnce = async (onBuild: Listener): Promise<string> => (image ??= secondClassFor(settings, onBuild));
	const activities = new Map<Submission, string>();
	const cores = os.availableParallelism();
	const grading: GradingContext = {
		numbers: settings.numbers,
		concurrency: Math.ceil(cores / Math.max(1, submissions.length)),
		builder: async () => (builder ??= sandboxOnce().then(async each => builderFor(run, each, options))),
		tests: settings.tests ? {sandbox: sandboxOnce, image: imageOnce} : undefined,
		onActivity: (submission, activity) => void activities.set(submission, activity),
		...{timeout, scratch},
	};

	const begun = Date.now();
	let done = 0;
	const showProgress = (): void => {
		const seconds = Math.round((Date.now() - begun) / 1000);
		const count = `${done}/${submissions.length}, ${seconds} s`;
		// The end of the line may be cut off, so the longest text comes first. That is a build's, with its count.
		const running = [...activities]
			.sort(([, a], [, b]) => b.length - a.length)
			.map(([{name}, activity]) => `${activity} (${printableLine(name)})`);
		listener({type: 'progress', detail: [count, ...running].join('; ')});
	};

	const gradeOne = async (submission: HandIn): Promise<void> => {
		const {judgement, ...outcome} = await bringUpToDate(submission, {...run, rejudge}, grading);
		done++;
		activities.delete(submission);
		options.onRow(await book.add(submission.slug, judgement), outcome);
		showProgress();
	};

	listener({type: 'stage', title: `Grading ${submissions.length} submission${submissions.length === 1 ? '' : 's'}`});
	// One more than there are cores, because one may be waiting for another's build.
	const onCore = pLimit(cores + 1);
	// A build takes minutes, so a timer keeps the progress line moving.
	const ticker = setInterval(showProgress, 250);
	await Promise.all(submissions.map(async submission => onCore(gradeOne, submission))).finally(() => {
		clearInterval(ticker);
		onCore.clearQueue();
	});
	await builder?.then(async used => used.close()).catch(() => undefined);
};

/** The kernels for tests need 6.12, so the teacher's base serves only if it is of that line. */
const secondClassFor = async ({source, numbers}: Settings, listener: Listener): Promise<string> => {
	const isUsable = source !== undefined && (await readTree(source)).line.name === '6.12';
	return buildSecondClass(listener, {...numbers, source: isUsable ? source : undefined});
};

const builderFor = async ({book}: Run, sandbox: Sandbox, {out, listener}: GradeOptions): Promise<SourceBuilder> => {
	const work = path.resolve(out, 'grades.work/build');
	return SourceBuilder.create({...book.state.settings, sandbox, work, book, listener}).catch((error: unknown) => {
		throw error instanceof InputError ? new BadBase(error.message) : error;
	});
};
