import pLimit from 'p-limit';
import type {Listener} from '../events.js';
import {requireTools} from '../host/requirements.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {fingerprintOf} from '../kernel-build/fingerprint.js';
import {workFolderFor} from '../kernel-build/folders.js';
import {readConfigFragments, withLineDefaults} from '../kernel-build/requested-options.js';
import {BuildTree} from './build-tree.js';
import {requireSpace} from './disk-space.js';
import type {Gradebook} from './gradebook/index.js';
import {SourceReader, type ReaderSettings} from './source-reader.js';
import type {Changes} from './submissions/index.js';

export type SourceSettings = ReaderSettings & {
	configs: string[];
	work: string;
	/** It gets a copy of the starter's files, and of the answer. */
	book: Gradebook;
	sandbox: Sandbox;
};

type BuildStep = {folder: string; startTimeLimit: () => AbortSignal; onActivity: (activity: string) => void};

/** The starter's objects, a copy of them, and the links to the source need about half of this. */
const bytesForBuilds = 2 ** 30;

/** Builds kernel images from the submissions that are source code. */
export class SourceBuilder {
	static async create(settings: SourceSettings): Promise<SourceBuilder> {
		const {configs, sandbox} = settings;
		requireTools('build');
		requireTools('grade');
		requireSpace(settings.work, bytesForBuilds);
		const reader = await SourceReader.create(settings);
		const {located, source, tree, parameters} = reader;
		const {starter, line} = reader.base;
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
		await settings.book.writeReferenceSources({
			starter: new Map([...starter].filter(([name]) => /aufair[^/]*\.[ch]$/.test(name))),
			answer: new Map([[line.classFile, line.files(parameters)[line.classFile] ?? '']]),
		});
		return new SourceBuilder(reader, buildTree, sandbox);
	}

	/** Builds run one at a time, because each uses all cores. */
	readonly #oneAtATime = pLimit(1);
	#prepared: Promise<void> | undefined;

	private constructor(
		readonly reader: SourceReader,
		private readonly buildTree: BuildTree,
		readonly sandbox: Sandbox,
	) {}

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
}
