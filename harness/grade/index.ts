import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {mebibyte} from '../../kernel-patch/source/limits.js';
import {readTree} from '../../kernel-patch/source/tree.js';
import {buildSecondClass} from '../check-tests/kernel/build.js';
import {InputError, messageOf} from '../errors.js';
import type {Listener} from '../events.js';
import {digest} from '../host/files.js';
import {withLock} from '../host/lock.js';
import {claimFolder} from '../host/output-folder.js';
import {cachePath} from '../host/paths.js';
import {removeFolder} from '../host/remove-folder.js';
import {openSandbox, type Sandbox} from '../host/sandbox/index.js';
import {readConfigFragments} from '../kernel-build/requested-options.js';
import {printableLine} from '../printable.js';
import {planOf} from '../runner/plan.js';
import {requireSpace} from './disk-space.js';
import {withGradebook, type Gradebook, type Row} from './gradebook/index.js';
import {judgeSubmission, type GradingContext} from './judge.js';
import {readJudgement, writeJudgement, type Findings, type Judgement} from './judgement.js';
import type {Rubric} from './rubric.js';
import {SourceBuilder} from './source-builder.js';
import {identityOf, inShard, listSubmissions, readChoices, type Shard, type Submission} from './submissions/index.js';

export type GradeOptions = Partial<Parameters> & {
	out: string;
	rubric: Rubric;
	marks?: string;
	/** The values of --use. */
	use?: string[];
	source?: string;
	configs: string[];
	/** The time limit in seconds. It applies separately to each step for each submission. */
	timeout: number;
	shard?: Shard;
	/** Whether to build submitted source without a sandbox. */
	trust?: boolean;
	/** Whether to judge the students' own tests too. */
	tests?: boolean;
	listener: Listener;
	/** `error` is what kept the submission from being graded. */
	onRow: (row: Row, outcome: {isNew: boolean; error?: unknown}) => void;
};

/** Judges each submission in a folder or a download that has no up-to-date judgement, and writes OUT/grades. */
export const grade = async (input: string, options: GradeOptions): Promise<Row[]> => {
	const {out, listener} = options;
	const settingsKey = await settingsKeyOf(options);
	// The cache takes the memory of a guest for each core, and its snapshots.
	requireSpace(cachePath(), 512 * mebibyte);
	requireSpace(out, 256 * mebibyte);

	const work = path.resolve(out, 'grades.work');
	await claimFolder(work);
	return withLock(work, listener, async () => {
		const scratch = path.join(work, 'scratch');
		await removeFolder(scratch);
		fs.mkdirSync(scratch);
		try {
			const students = await listSubmissions(input, {out, scratch});
			return await withGradebook({...options, students}, async book => {
				const choices = await readChoices(book.folder, options.use ?? [], students, {store: true});
				const submissions = inShard(students, options.shard);
				await gradeAll(submissions, {input, book, settingsKey, scratch, choices}, options);
			});
		} finally {
			await removeFolder(scratch).catch(() => undefined);
		}
	});
};

type Run = Pick<GradingContext, 'scratch' | 'choices'> & {input: string; book: Gradebook; settingsKey: string};

const gradeAll = async (submissions: Submission[], run: Run, options: GradeOptions): Promise<void> => {
	const {listener, weights, slice, policy, timeout} = options;
	const {book, scratch, choices} = run;
	let builder: Promise<SourceBuilder> | undefined;
	let image: Promise<string> | undefined;
	let sandbox: Promise<Sandbox> | undefined;
	const sandboxOnce = async (): Promise<Sandbox> =>
		(sandbox ??= openSandbox({trust: options.trust, hidden: [run.input, options.out]}));
	const imageOnce = async (onBuild: Listener): Promise<string> => (image ??= secondClassFor(options, onBuild));
	const activities = new Map<Submission, string>();
	const cores = os.availableParallelism();
	const grading: GradingContext = {
		parameters: {weights, slice, policy},
		concurrency: Math.ceil(cores / Math.max(1, submissions.length)),
		builder: async () => (builder ??= sandboxOnce().then(async each => builderFor(run, each, options))),
		tests: options.tests ? {sandbox: sandboxOnce, image: imageOnce} : undefined,
		onActivity: (submission, activity) => void activities.set(submission, activity),
		...{timeout, scratch, choices},
	};

	const begun = Date.now();
	const showProgress = (): void => {
		const seconds = Math.round((Date.now() - begun) / 1000);
		const count = `${book.rows.length}/${submissions.length}, ${seconds} s`;
		// The end of the line may be cut off, so the longest text comes first. That is a build's, with its count.
		const running = [...activities]
			.sort(([, a], [, b]) => b.length - a.length)
			.map(([{name}, activity]) => `${activity} (${printableLine(name)})`);
		listener({type: 'progress', detail: [count, ...running].join('; ')});
	};

	const gradeOne = async (submission: Submission): Promise<void> => {
		const {judgement, ...outcome} = await bringUpToDate(submission, run, grading);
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

/**
 * Judges a submission unless its judgement is up to date. Whatever goes wrong leaves just this submission not graded.
 * The judgement is written last, so an interruption leaves none.
 */
const bringUpToDate = async (
	submission: Submission,
	{book, settingsKey, choices}: Run,
	grading: GradingContext,
): Promise<{judgement: Judgement; isNew: boolean; error?: unknown}> => {
	const {name, id, slug} = submission;
	const folder = book.folderOf(slug);
	const begun = performance.now();
	const judgementOf = (findings: Findings, identity: string): Judgement => {
		const seconds = (performance.now() - begun) / 1000;
		return {format: 'aufair-grade', version: 3, name, id, identity, seconds, ...findings};
	};

	let known: Judgement | undefined;
	try {
		const identity = digest(settingsKey, await identityOf(submission, choices.get(slug)));
		const stored = readJudgement(folder);
		known = stored?.identity === identity ? {...stored, name, id} : undefined;
		if (known !== undefined && (grading.tests === undefined || known.ownTests !== undefined)) {
			return {judgement: known, isNew: false};
		}

		const judge = async (): Promise<Findings> => judgeSubmission(submission, folder, grading, known);
		const files = book.studentFolder(slug);
		const judgement = judgementOf(
			await (known === undefined ? files.replace(judge) : files.extend(judge)),
			identity,
		);
		await writeJudgement(folder, judgement);
		return {judgement, isNew: true};
	} catch (error) {
		if (error instanceof BadBase) {
			throw error;
		}

		const judgement = judgementOf({notGraded: messageOf(error), tests: [], causes: []}, '');
		// A stored judgement of the class stays, since only its tests have failed to get one.
		await (known === undefined ? writeJudgement(folder, judgement).catch(() => undefined) : undefined);
		return {judgement, isNew: true, error};
	}
};

/** This rises whenever a judge comes to other verdicts, so that stored judgements are made again. */
const judgesVersion = 2;

/**
 * Returns a key for everything that a judgement depends on, other than the submission. The rubric is no part of it,
 * because it only turns a judgement into points.
 */
const settingsKeyOf = async ({source, configs, weights, slice, policy}: GradeOptions): Promise<string> => {
	const titles = planOf({rules: true, match: [], repeat: 1, seed: 0}).map(({title}) => title);
	const {all} = await readConfigFragments(configs);
	return JSON.stringify([judgesVersion, titles, source && path.resolve(source), [...all], weights, slice, policy]);
};

/** The teacher's --source cannot be used. That is bad input, and ends the run. */
class BadBase extends InputError {}

/** The kernels for tests need 6.12, so the teacher's base serves only if it is of that line. */
const secondClassFor = async ({source}: GradeOptions, listener: Listener): Promise<string> => {
	const isUsable = source !== undefined && (await readTree(source)).line.name === '6.12';
	return buildSecondClass(listener, isUsable ? source : undefined);
};

const builderFor = async ({book}: Run, sandbox: Sandbox, options: GradeOptions): Promise<SourceBuilder> => {
	const work = path.resolve(options.out, 'grades.work/build');
	return SourceBuilder.create({...options, sandbox, work, book}).catch((error: unknown) => {
		throw error instanceof InputError ? new BadBase(error.message) : error;
	});
};
