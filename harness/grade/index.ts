import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {readConfigFragments} from '../kernel-build/requested-options.js';
import type {Listener} from '../events.js';
import {standardFiles} from '../guest/files/standard-files.js';
import {planOf} from '../runner/plan.js';
import {digest} from '../host/files.js';
import {withGradebook, type Gradebook} from './gradebook.js';
import {listSubmissions, identityOf, type Submission, type Shard} from './list-submissions.js';
import {judgeSubmission, type GradingContext} from './judge.js';
import {readJudgement, writeJudgement} from './judgement.js';
import type {Row, Rubric} from './rubric.js';
import {sandboxProblem} from './sandbox.js';
import {SourceBuilder} from './source-builder.js';

export type GradeOptions = Partial<Parameters> & {
	out: string;
	rubric: Rubric;
	source?: string;
	configs: string[];
	/** The time limit in seconds. It applies separately to unpacking, building and testing each submission. */
	timeout: number;
	shard?: Shard;
	/** Whether to build submitted source without a sandbox. */
	trust?: boolean;
	listener: Listener;
	onRow: (row: Row, isNew: boolean) => void;
};

/** Judges each submission in a folder that has no up-to-date judgement, and writes OUT/grades. */
export const grade = async (folder: string, options: GradeOptions): Promise<Row[]> => {
	const {out, rubric, listener, weights, slice, policy, timeout} = options;
	const submissions = listSubmissions(folder, out, options.shard);
	const settingsKey = await settingsKeyOf(options);
	await standardFiles(defaultArchitecture);
	return withGradebook(out, rubric, listener, async book => {
		const scratch = path.resolve(out, 'grades.work/scratch');
		fs.rmSync(scratch, {recursive: true, force: true});
		fs.mkdirSync(scratch, {recursive: true});
		let builder: Promise<SourceBuilder | string> | undefined;
		const cores = os.availableParallelism();
		const concurrency = Math.ceil(cores / Math.max(1, submissions.length));
		const grading: GradingContext = {
			parameters: {weights, slice, policy},
			timeout,
			concurrency,
			scratch,
			builder: async () => (builder ??= builderFor(folder, options)),
		};

		const running = new Set<string>();
		const begun = Date.now();
		const showProgress = (): void => {
			const seconds = Math.round((Date.now() - begun) / 1000);
			const count = `${book.rows.length}/${submissions.length} after ${seconds} s`;
			listener({type: 'progress', detail: `${count}, at ${[...running].join(', ')}`});
		};

		listener({
			type: 'stage',
			title: `Grading ${submissions.length} submission${submissions.length === 1 ? '' : 's'}`,
		});
		const gradeOne = async (submission: Submission): Promise<void> => {
			running.add(submission.name);
			showProgress();
			const isNew = await bringUpToDate(submission, book, settingsKey, grading);
			options.onRow(await book.add(submission.slug), isNew);
			running.delete(submission.name);
		};

		const onCore = pLimit(cores);
		// A build takes minutes, so a timer keeps the progress line moving.
		const ticker = setInterval(showProgress, 1000);
		await Promise.all(submissions.map(async submission => onCore(gradeOne, submission))).finally(() => {
			clearInterval(ticker);
			onCore.clearQueue();
		});

		const usedBuilder = await builder;
		if (usedBuilder instanceof SourceBuilder) {
			usedBuilder.buildTree.close();
		}
	});
};

/**
 * Judges a submission unless its judgement is up to date, and resolves to whether it did. The judgement is written
 * last, so an interruption leaves none.
 */
const bringUpToDate = async (
	submission: Submission,
	book: Gradebook,
	settingsKey: string,
	grading: GradingContext,
): Promise<boolean> => {
	const folder = book.folderOf(submission.slug);
	const identity = digest(settingsKey, await identityOf(submission.file).catch(() => `${Math.random()}`));
	if (readJudgement(folder)?.identity === identity) {
		return false;
	}

	fs.rmSync(folder, {recursive: true, force: true});
	fs.mkdirSync(folder);
	const begun = performance.now();
	const findings = await judgeSubmission(submission, folder, grading);
	const seconds = (performance.now() - begun) / 1000;
	const {name} = submission;
	await writeJudgement(folder, {
		format: 'aufair-grade',
		version: 1,
		name,
		identity: findings.refused ? '' : identity,
		seconds,
		...findings,
	});
	return true;
};

/**
 * Returns a key for everything that a judgement depends on, other than the submission. The rubric is no part of it,
 * because it only turns a judgement into points.
 */
const settingsKeyOf = async ({source, configs, weights, slice, policy, timeout}: GradeOptions): Promise<string> => {
	const titles = planOf({rules: true, match: [], repeat: 1, seed: 0}).map(({title}) => title);
	const {all} = await readConfigFragments(configs);
	return JSON.stringify([titles, source && path.resolve(source), [...all], weights, slice, policy, timeout]);
};

const builderFor = async (folder: string, options: GradeOptions): Promise<SourceBuilder | string> => {
	const problem = options.trust ? undefined : await sandboxProblem();
	if (problem !== undefined) {
		const why = `building it runs its Makefiles, and no sandbox can start here (${problem})`;
		return `Not judged: ${why}. If you trust it, add --trust.`;
	}

	const hidden = options.trust ? 'trusted' : [folder, options.out];
	return SourceBuilder.create({...options, hidden, work: path.resolve(options.out, 'grades.work/build')});
};
