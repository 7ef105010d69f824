import fs from 'node:fs';
import path from 'node:path';
import pLimit from 'p-limit';
import {additions} from '../../kernel-patch/changes.js';
import {formatDiff} from '../../kernel-patch/edits/diff.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import {fingerprintOf} from '../kernel-build/fingerprint.js';
import {workFolderFor} from '../kernel-build/pipeline.js';
import {locateSource} from '../kernel-build/source.js';
import {unpack} from '../kernel-build/unpack.js';
import {readConfigFragments, withLineDefaults} from '../kernel-build/requested-options.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {requireTools} from '../host/requirements.js';
import {baseFile, changesIn, type Changes} from './changes.js';
import type {SubmissionContents} from './unpack-submission.js';
import {SubmissionError} from './errors.js';
import {applyPatches, type Base} from './apply-patches.js';
import {BuildTree} from './build-tree.js';

export type SourceSettings = Partial<Parameters> & {
	/** The tree that patches are made against. The default is the one that `aufair build` uses. */
	source?: string;
	configs: string[];
	work: string;
	hidden: string[] | 'trusted';
	listener: Listener;
};

export type Built = {policy: number; breaksS7: string | undefined};

/** Builds kernel images from the submissions that are patches or trees. */
export class SourceBuilder {
	static async create(settings: SourceSettings): Promise<SourceBuilder> {
		const {configs, hidden, listener} = settings;
		requireTools('build');
		requireTools('grade');
		const located = await locateSource(settings.source, listener);
		const source = await unpack(located, listener);
		const tree = await readTree(source.folder);
		if (installedParameters(tree) !== undefined) {
			throw new InputError(
				`--source ${located.origin} already has AUFAIR. Give the tree as it was before the starter.`,
			);
		}

		const starterChanges = additions(tree, resolveParameters(settings, tree.line), tree.line.starter);
		const starter = new Map(starterChanges.map(({path: name, after = ''}) => [name, after]));
		const requested = withLineDefaults(await readConfigFragments(configs), tree);
		const context = await fingerprintOf({configs: [], makeArguments: []}, located, requested);
		const buildTree = new BuildTree({
			source,
			starter,
			requested,
			context,
			hidden,
			folder: await workFolderFor(settings.work),
		});
		return new SourceBuilder(tree, {folder: source.folder, starter}, buildTree);
	}

	/** Builds run one at a time, because each uses all cores. */
	readonly #oneAtATime = pLimit(1);

	private constructor(
		private readonly tree: Tree,
		private readonly base: Base,
		readonly buildTree: BuildTree,
	) {}

	/**
	 * Writes changes.diff, build.log and the image to `folder`. `startTimeLimit` is called as each step begins, so
	 * waiting for another submission's build does not count.
	 */
	async build(
		contents: Exclude<SubmissionContents, {kind: 'image'}>,
		folder: string,
		scratch: string,
		startTimeLimit: () => AbortSignal,
	): Promise<Built> {
		const changes =
			contents.kind === 'patch'
				? await applyPatches(contents.files, this.base, scratch, startTimeLimit())
				: await this.#changesOfTree(contents.folder, startTimeLimit());
		fs.writeFileSync(path.join(folder, 'changes.diff'), this.#diffOf(changes), 'latin1');
		const parameters = installedParameters({...this.tree, files: new Map([...this.tree.files, ...changes])});
		if (parameters === undefined) {
			throw new SubmissionError('It adds no SCHED_AUFAIR to the kernel.');
		}

		const breaksS7 = await this.#oneAtATime(async () =>
			this.buildTree.build({changes, folder, signal: startTimeLimit()}),
		);
		return {policy: parameters.policy, breaksS7};
	}

	async #changesOfTree(folder: string, signal: AbortSignal): Promise<Changes> {
		const {line} = await readTree(folder);
		if (line !== this.tree.line) {
			const advice = line.buildable
				? 'Give a base of that line with --source.'
				: 'aufair cannot build that. Submit its image.';
			throw new SubmissionError(`It is a tree of Linux ${line.name}. ${advice}`);
		}

		return changesIn(folder, this.base.folder, signal);
	}

	// The diff is against the starter if the submission was made from it, so that it shows only the student's work.
	#diffOf(changes: Changes): string {
		const {folder, starter} = this.base;
		const kept = [...starter].filter(([name, contents]) => changes.get(name) === contents);
		const start = kept.length > starter.size / 2 ? starter : new Map<string, string>();
		const differing = [...changes].filter(
			([name, after]) => after !== start.get(name) && !after.includes('\0') && after.length < 2e6,
		);
		const likelyFirst = differing
			.sort(([, a], [, b]) => Number(/aufair/i.test(b)) - Number(/aufair/i.test(a)))
			.slice(0, maxFiles);
		const diff = formatDiff(
			likelyFirst.map(([name, after]) => ({
				path: name,
				before: start.get(name) ?? baseFile(folder, name)?.toString('latin1'),
				after,
			})),
		);
		return differing.length > maxFiles
			? `Only ${maxFiles} of ${differing.length} changed files are shown.\n${diff}`
			: diff;
	}
}

const maxFiles = 100;
