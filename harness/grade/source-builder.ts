import fs from 'node:fs';
import path from 'node:path';
import pLimit from 'p-limit';
import {additions, fitTo} from '../../kernel-patch/changes.js';
import {formatDiff} from '../../kernel-patch/edits/diff.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import {fingerprintOf} from '../kernel-build/fingerprint.js';
import {workFolderFor} from '../kernel-build/folders.js';
import {locateSource} from '../kernel-build/source.js';
import {unpack} from '../kernel-build/unpack.js';
import {readConfigFragments, withLineDefaults} from '../kernel-build/requested-options.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {requireTools} from '../host/requirements.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {BuildTree} from './build-tree.js';
import {requireSpace} from './disk-space.js';
import {SubmissionError} from './errors.js';
import {writeSources, type Gradebook} from './gradebook/index.js';
import {baseFile, changesIn, changesOf, type Base, type Changes, type SubmissionContents} from './submissions/index.js';

export type SourceSettings = Partial<Parameters> & {
	/** The tree that patches are made against. The default is the one that `aufair build` uses. */
	source?: string;
	configs: string[];
	work: string;
	/** It gets a copy of the starter's files. */
	book: Gradebook;
	sandbox: Sandbox;
	listener: Listener;
};

export type SourceContents = Exclude<SubmissionContents, {kind: 'image'}>;

/** `newFiles` are those that neither the base nor the starter has. The student's tests may be among them. */
export type Source = {changes: Changes; newFiles: Changes; policy: number; isClassFileOnly: boolean};

type BuildStep = {folder: string; startTimeLimit: () => AbortSignal; onActivity: (activity: string) => void};

/** The starter's objects, a copy of them, and the links to the source need about half of this. */
const bytesForBuilds = 2 ** 30;

/** Builds kernel images from the submissions that are source code. */
export class SourceBuilder {
	static async create(settings: SourceSettings): Promise<SourceBuilder> {
		const {configs, sandbox, listener} = settings;
		requireTools('build');
		requireTools('grade');
		requireSpace(settings.work, bytesForBuilds);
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
		const releasedStarter = new Map(starter).set(tree.line.classFile, fitTo(tree, tree.line.releasedStarter));
		const requested = withLineDefaults(await readConfigFragments(configs), tree);
		const context = await fingerprintOf({configs: [], makeArguments: []}, located, requested);
		const buildTree = new BuildTree({
			source,
			starter,
			requested,
			context,
			sandbox,
			folder: workFolderFor(settings.work),
		});
		await buildTree.clear();
		await settings.book.writeStarterSources(
			new Map([...starter].filter(([name]) => /aufair[^/]*\.[ch]$/.test(name))),
		);
		return new SourceBuilder(tree, {folder: source.folder, starter, releasedStarter}, buildTree, sandbox);
	}

	/** Builds run one at a time, because each uses all cores. */
	readonly #oneAtATime = pLimit(1);
	#prepared: Promise<void> | undefined;

	private constructor(
		private readonly tree: Tree,
		private readonly base: Base,
		private readonly buildTree: BuildTree,
		readonly sandbox: Sandbox,
	) {}

	/** Finds how a submission differs from the base, and writes its own files and changes.diff to `folder`. */
	async read(contents: SourceContents, folder: string, scratch: string, signal: AbortSignal): Promise<Source> {
		const all =
			contents.kind === 'tree'
				? await this.#changesOfTree(contents.folder, signal)
				: await changesOf(contents, this.base, scratch, signal);
		const {classFile, operationsFile} = this.tree.line;
		for (const [name, text] of [...all].filter(([each]) => each === classFile || each === operationsFile)) {
			// It may be older or newer than the base's stable release. A whole tree brings its own release.
			all.set(name, fitTo(this.#treeWith(all), text));
		}

		this.#writeOwnFiles(all, folder);
		// No kernel is built from tools/testing/, so tests there do not make a submission any less plain.
		const changes = new Map([...all].filter(([name]) => !name.startsWith('tools/testing/')));
		const parameters = installedParameters(this.#treeWith(changes));
		if (parameters === undefined) {
			throw new SubmissionError('It adds no SCHED_AUFAIR to the kernel.');
		}

		const {starter} = this.base;
		const isKept = (name: string): boolean => name === classFile || changes.get(name) === starter.get(name);
		const isClassFileOnly = [...changes.keys(), ...starter.keys()].every(name => isKept(name));
		const isNew = (name: string): boolean =>
			!starter.has(name) && !fs.existsSync(path.join(this.base.folder, name));
		const newFiles = new Map([...all].filter(([name]) => isNew(name)));
		return {changes, newFiles, policy: parameters.policy, isClassFileOnly};
	}

	/**
	 * Writes build.log and the image to `folder`, and resolves as `BuildTree.build()` does. `startTimeLimit` is called
	 * as each step begins, so waiting for another submission's build does not count.
	 */
	async build(changes: Changes, {folder, startTimeLimit, onActivity}: BuildStep): Promise<string | undefined> {
		const reporting = (activity: string): Listener => {
			onActivity(activity);
			return event => event.type === 'progress' && onActivity(`${activity}, ${event.detail}`);
		};

		onActivity('waiting for a build');
		return this.#oneAtATime(async () => {
			await (this.#prepared ??= this.buildTree.prepare(
				startTimeLimit(),
				reporting("waiting for the starter's build"),
			));
			return this.buildTree.build({changes, folder, signal: startTimeLimit(), listener: reporting('building')});
		});
	}

	async close(): Promise<void> {
		await this.buildTree.clear();
	}

	#treeWith(changes: Changes): Tree {
		return {...this.tree, files: new Map([...this.tree.files, ...changes])};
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
	#writeOwnFiles(changes: Changes, target: string): void {
		const {folder} = this.base;
		const {classFile, operationsFile} = this.tree.line;
		const isOnTodays = changes.get(classFile)?.includes(path.basename(operationsFile));
		const starter = isOnTodays ? this.base.starter : this.base.releasedStarter;
		const kept = [...starter].filter(([name, contents]) => changes.get(name) === contents);
		const start = kept.length > starter.size / 2 ? starter : new Map<string, string>();
		const isText = (name: string, text: string): boolean => /\.[chS]$/.test(name) || !text.includes('\0');
		const differing = [...changes].filter(
			([name, after]) => after !== start.get(name) && isText(name, after) && after.length < 2e6,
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
		const cut =
			differing.length > maxFiles ? `Only ${maxFiles} of ${differing.length} changed files are shown.\n` : '';
		fs.writeFileSync(path.join(target, 'changes.diff'), cut + diff, 'latin1');
		writeSources(target, new Map(likelyFirst));
	}
}

const maxFiles = 100;
