import fs from 'node:fs';
import path from 'node:path';
import {additions, fitTo} from '../../kernel-patch/changes.js';
import {defaultLineName, lineOf} from '../../kernel-patch/lines/index.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {locateSource, type Source as Located, type UnpackedSource} from '../kernel-build/source.js';
import {unpack} from '../kernel-build/unpack.js';
import {solutionIn} from './check-functions.js';
import {SubmissionError} from './errors.js';
import type {Numbers} from './numbers.js';
import {portToBase} from './port.js';
import {changesIn, changesOf, readOldLine, type Base, type Changes, type SourceContents} from './submissions/index.js';

export type ReaderSettings = {
	numbers: Numbers;
	/** The tree that patches are made against. The default is the one that `aufair build` uses. */
	source?: string;
	listener: Listener;
};

export type Source = {
	/** The submission's own files, and what they were written on. */
	own: {changes: Changes; base: Base};
	/** What is built. */
	changes: Changes;
	/** The files that neither the base nor the starter has. The student's tests may be among them. */
	newFiles: Changes;
	policy: number;
	isClassFileOnly: boolean;
	/** Where its numbers are not the course's, by which it is judged. */
	remarks: string[];
	/** This is set if it is for a line that aufair cannot build. `obstacle` keeps it from running in the base. */
	ported?: {from: string; to: string; obstacle?: string};
};

const constants = {AUFAIR_NB_WEIGHTS: 'weights', AUFAIR_SLICE_TICKS: 'slice'} as const;

/** Finds what kernel a submission of source code stands for. It builds nothing, so `--list` can ask it too. */
export class SourceReader {
	static async create(settings: ReaderSettings): Promise<SourceReader> {
		// Work for a line that aufair cannot build runs in the default one, which has other numbers for its policies.
		const {linux, policy, ...numbers} = settings.numbers;
		const isPorted = !(await lineOf(linux))?.buildable;
		const located = await locateSource(settings.source, settings.listener, isPorted ? defaultLineName : linux);
		const source = await unpack(located, settings.listener);
		const tree = await readTree(source.folder);
		if (installedParameters(tree) !== undefined) {
			throw new InputError(
				`--source ${located.origin} already has AUFAIR. Give the tree as it was before the starter.`,
			);
		}

		return new SourceReader(
			located,
			source,
			tree,
			resolveParameters({...numbers, policy: isPorted ? undefined : policy}, tree.line),
		);
	}

	readonly base: Base;

	private constructor(
		readonly located: Located,
		readonly source: UnpackedSource,
		readonly tree: Tree,
		readonly parameters: Parameters,
	) {
		const {line} = tree;
		const starter = new Map(
			additions(tree, parameters, line.starter).map(({path: name, after = ''}) => [name, after]),
		);
		const releasedStarter = new Map(starter).set(line.classFile, fitTo(tree, line.releasedStarter));
		this.base = {folder: source.folder, line, starter, releasedStarter};
	}

	async read(contents: SourceContents, scratch: string, signal: AbortSignal): Promise<Source> {
		const old = await readOldLine(contents, this.parameters, path.join(scratch, 'old'), signal);
		if (old === undefined) {
			const all = await this.#changesOf(contents, path.join(scratch, 'patched'), signal);
			return this.#sourceOf({changes: all, base: this.base}, all);
		}

		const {changes, obstacle} = portToBase(await solutionIn(old.changes, path.join(scratch, 'port')), this.base);
		const ported = {from: old.base.line.name, to: this.base.line.name, obstacle};
		return {...this.#sourceOf(old, changes), ported};
	}

	async #changesOf(contents: SourceContents, scratch: string, signal: AbortSignal): Promise<Changes> {
		const all =
			contents.kind === 'tree'
				? await this.#changesOfTree(contents, signal)
				: await changesOf(contents, this.base, scratch, signal);
		const {classFile, operationsFile} = this.tree.line;
		for (const [name, text] of [...all].filter(([each]) => each === classFile || each === operationsFile)) {
			// It may be older or newer than the base's stable release. A whole tree brings its own release.
			all.set(name, fitTo(this.#treeWith(all), text));
		}

		return all;
	}

	#sourceOf(own: Source['own'], all: Changes): Source {
		// No kernel is built from tools/testing/, so tests there do not make a submission any less plain.
		const changes = new Map([...all].filter(([name]) => !name.startsWith('tools/testing/')));
		const parameters = installedParameters(this.#treeWith(changes));
		if (parameters === undefined) {
			throw new SubmissionError('It adds no SCHED_AUFAIR to the kernel.');
		}

		const {starter, line} = this.base;
		const isKept = (name: string): boolean => name === line.classFile || changes.get(name) === starter.get(name);
		const isClassFileOnly = [...changes.keys(), ...starter.keys()].every(name => isKept(name));
		const isNew = (name: string): boolean =>
			!own.base.starter.has(name) && !fs.existsSync(path.join(own.base.folder, name));
		const newFiles = new Map([...own.changes].filter(([name]) => isNew(name)));
		const remarks = Object.entries(constants)
			.map(([constant, name]) => ({constant, has: parameters[name], wanted: this.parameters[name]}))
			.filter(({has, wanted}) => has !== wanted && changes.has(line.entityFile))
			.map(({constant, has, wanted}) => `Its ${constant} is ${has}, and the course's is ${wanted}.`);
		return {own, changes, newFiles, policy: parameters.policy, isClassFileOnly, remarks};
	}

	#treeWith(changes: Changes): Tree {
		return {...this.tree, files: new Map([...this.tree.files, ...changes])};
	}

	async #changesOfTree(
		{folder, trustsTimes}: {folder: string; trustsTimes?: boolean},
		signal: AbortSignal,
	): Promise<Changes> {
		const {line} = await readTree(folder);
		if (line !== this.tree.line) {
			throw new SubmissionError(`It is a tree of Linux ${line.name}.`, 'Give a base of that line with --source.');
		}

		return changesIn(folder, this.base.folder, signal, trustsTimes);
	}
}
