import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {readWishes} from '../build/wishes.js';
import type {Listener} from '../events.js';
import {standardContents} from '../guest/contents.js';
import {planOf} from '../runner/plan.js';
import {digest} from '../system/files.js';
import {withGradebook, type Gradebook} from './gradebook.js';
import {entriesOf, identityOf, type Entry, type Shard} from './entries.js';
import {judge, type Bench} from './judge.js';
import {readJudgement, writeJudgement} from './judgement.js';
import type {Row, Rubric} from './rubric.js';
import {sandboxProblem} from './sandbox.js';
import {SourceBuilder} from './sources.js';

export type GradeOptions = Partial<Parameters> & {
	out: string;
	rubric: Rubric;
	source?: string;
	configs: string[];
	/** In seconds, for each of unpacking, building and testing one submission. */
	timeout: number;
	shard?: Shard;
	/** Build source without a sandbox. */
	trust?: boolean;
	listener: Listener;
	onRow: (row: Row, isNew: boolean) => void;
};

/** Judges each entry of a folder that has not been judged as it is, and writes OUT/grades. */
export const grade = async (folder: string, options: GradeOptions): Promise<Row[]> => {
	const {out, rubric, listener, weights, slice, policy, timeout} = options;
	const entries = entriesOf(folder, out, options.shard);
	const method = await methodOf(options);
	await standardContents(defaultArchitecture);
	return withGradebook(out, rubric, listener, async book => {
		const scratch = path.resolve(out, 'grades.work/scratch');
		fs.rmSync(scratch, {recursive: true, force: true});
		fs.mkdirSync(scratch, {recursive: true});
		let builder: Promise<SourceBuilder | string> | undefined;
		const cores = os.availableParallelism();
		const lanes = Math.ceil(cores / Math.max(1, entries.length));
		const bench: Bench = {
			parameters: {weights, slice, policy},
			timeout,
			lanes,
			scratch,
			builder: async () => (builder ??= builderFor(folder, options)),
		};

		const running = new Set<string>();
		const begun = Date.now();
		const showProgress = (): void => {
			const count = `${book.rows.length}/${entries.length} after ${Math.round((Date.now() - begun) / 1000)} s`;
			listener({type: 'progress', detail: `${count}, at ${[...running].join(', ')}`});
		};

		listener({type: 'stage', title: `Grading ${entries.length} submission${entries.length === 1 ? '' : 's'}`});
		const gradeOne = async (entry: Entry): Promise<void> => {
			running.add(entry.name);
			showProgress();
			const isNew = await bringUpToDate(entry, book, method, bench);
			options.onRow(await book.enter(entry.slug), isNew);
			running.delete(entry.name);
		};

		const onCore = pLimit(cores);
		// A build takes minutes.
		const ticker = setInterval(showProgress, 1000);
		await Promise.all(entries.map(async entry => onCore(gradeOne, entry))).finally(() => {
			clearInterval(ticker);
			onCore.clearQueue();
		});

		const made = await builder;
		if (made instanceof SourceBuilder) {
			made.workshop.close();
		}
	});
};

/** Resolves to whether it had to be judged. Its judgement is written last, so an interruption leaves none. */
const bringUpToDate = async (entry: Entry, book: Gradebook, method: string, bench: Bench): Promise<boolean> => {
	const folder = book.folderOf(entry.slug);
	const identity = digest(method, await identityOf(entry.file).catch(() => `${Math.random()}`));
	if (readJudgement(folder)?.identity === identity) {
		return false;
	}

	fs.rmSync(folder, {recursive: true, force: true});
	fs.mkdirSync(folder);
	const begun = performance.now();
	const findings = await judge(entry, folder, bench);
	const seconds = (performance.now() - begun) / 1000;
	const {name} = entry;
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

/** Changes with anything other than the submission that its judgement depends on. The rubric only scores it. */
const methodOf = async ({source, configs, weights, slice, policy, timeout}: GradeOptions): Promise<string> => {
	const titles = planOf({rules: true, match: [], repeat: 1, seed: 0}).map(({title}) => title);
	const {all} = await readWishes(configs);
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
