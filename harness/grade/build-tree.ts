import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {configure} from '../kernel-build/configure.js';
import {firstError, makeCommand, makeEnvironment, objectsFolder, type Kbuild} from '../kernel-build/kbuild.js';
import {syncPatchedCopy} from '../kernel-build/patched-copy.js';
import type {UnpackedSource} from '../kernel-build/source.js';
import type {RequestedOptions} from '../kernel-build/requested-options.js';
import {BuildError} from '../errors.js';
import {silent} from '../events.js';
import type {Changes} from './changes.js';
import {SubmissionError} from './errors.js';
import {sandboxCommand} from './sandbox.js';
import {cacheKeyOf, ObjectCache} from './object-cache.js';

export type BuildTreeSettings = {
	source: UnpackedSource;
	starter: Changes;
	requested: RequestedOptions;
	/** A fingerprint of the base tree, the configuration and the compiler. It is part of every cache key. */
	context: string;
	/** The folder for the tree and its object cache. Its path must be one that kbuild accepts. */
	folder: string;
	/** The folders that a sandbox must hide, or `trusted` for no sandbox. */
	hidden: string[] | 'trusted';
};

/** One submission to build. The image and build.log are written to `folder`. */
export type SubmissionBuild = {changes: Changes; folder: string; signal: AbortSignal};

const option = 'CONFIG_SCHED_AUFAIR';
const longAgo = new Date('2001-01-01');

/** A kernel tree in which submissions are built one after the other. */
export class BuildTree {
	readonly #tree: string;
	readonly #objects: string;
	readonly #objectCache: ObjectCache;

	constructor(private readonly settings: BuildTreeSettings) {
		this.#tree = path.join(settings.folder, 'tree');
		this.#objects = path.join(this.#tree, objectsFolder);
		this.#objectCache = new ObjectCache(path.join(settings.folder, 'seeds'));
		// An interrupted run may have left a part of a submission in the tree.
		this.close();
	}

	close(): void {
		fs.rmSync(this.#tree, {recursive: true, force: true});
	}

	/**
	 * Builds the image, and checks that the Kconfig option turns all of AUFAIR off (S7). Resolves to a description of
	 * the problem if it does not.
	 */
	async build(job: SubmissionBuild): Promise<string | undefined> {
		const {source, starter, context} = this.settings;
		const {key, ownSources} = cacheKeyOf(job.changes, starter, context);
		await syncPatchedCopy(source, this.#tree, job.changes);
		for (const name of job.changes.keys()) {
			const time = ownSources.includes(name) ? new Date() : longAgo;
			fs.utimesSync(path.join(this.#tree, name), time, time);
		}

		fs.rmSync(this.#objects, {recursive: true, force: true});
		fs.mkdirSync(this.#objects);
		await this.#make(job, 'y', `${key}-on`, ownSources, [imageName(defaultArchitecture)]);
		this.#takeImage(job.folder);
		if (!fs.readFileSync(path.join(this.#objects, '.config'), 'latin1').includes(`${option}=y`)) {
			return `There is no option ${option}.`;
		}

		return this.#checkOptionOff(job, `${key}-off`, ownSources);
	}

	// Builds only the folders with the submission's C files. They show all that a whole second kernel would, because a
	// leftover call appears as an undefined symbol.
	async #checkOptionOff(job: SubmissionBuild, cacheKey: string, ownSources: string[]): Promise<string | undefined> {
		const touched = [...job.changes.keys()].filter(name => name.endsWith('.c')).map(name => path.dirname(name));
		const isBuilt = (folder: string): boolean => fs.existsSync(path.join(this.#objects, folder, 'built-in.a'));
		const inKernel = [...new Set(touched)].filter(folder => !folder.startsWith('kernel/sched') && isBuilt(folder));
		const folders = ['kernel/sched', ...inKernel];
		try {
			await this.#make(
				job,
				'n',
				cacheKey,
				ownSources,
				folders.map(folder => `${folder}/`),
			);
			const listing = await this.#run(job, [
				'nm',
				...folders.map(folder => path.join(this.#objects, folder, 'built-in.a')),
			]);
			const symbols = new Set([...listing.matchAll(/^[\da-f ]+ \w (\S*aufair\S*)$/gim)].map(([, name]) => name));
			return symbols.size > 0
				? `With ${option} off, these are still there: ${[...symbols].slice(0, 10).join(', ')}.`
				: undefined;
		} catch (error) {
			if (error instanceof SubmissionError) {
				return `With ${option} off: ${error.message}`;
			}

			throw error;
		}
	}

	async #make(
		job: SubmissionBuild,
		value: 'y' | 'n',
		cacheKey: string,
		ownSources: string[],
		targets: string[],
	): Promise<void> {
		const kbuild: Kbuild = {
			objects: this.#objects,
			make: async args => void (await this.#run(job, makeCommand(this.#tree, defaultArchitecture, args))),
		};
		// A submission may override any requested option. If that does harm, its tests show it.
		const all = new Map([...this.settings.requested.all, [option, value]]);
		await this.#objectCache.restore(cacheKey, this.#objects);
		await configure(kbuild, {...this.settings.requested, all, overridable: new Set(all.keys())}, silent);
		await kbuild.make(targets);
		await this.#objectCache.save(cacheKey, this.#objects, ownSources);
	}

	async #run({folder, signal}: SubmissionBuild, command: string[]): Promise<string> {
		const {hidden, source} = this.settings;
		const prefix =
			hidden === 'trusted'
				? []
				: sandboxCommand({readable: [source.folder, this.#tree], writable: [this.#objects], hidden});
		const {failed, all = ''} = await execa(...withParentDeathSignal([...prefix, ...command], 'TERM'), {
			env: {PATH: process.env.PATH, LC_ALL: 'C', ...makeEnvironment},
			extendEnv: false,
			stdin: 'ignore',
			all: true,
			maxBuffer: 16e6,
			reject: false,
			cancelSignal: signal,
		});
		// These files are later read and copied outside the sandbox, where a symbolic link could lead anywhere.
		await runProgram('find', [this.#objects, '!', '-type', 'f', '!', '-type', 'd', '-delete']);
		fs.appendFileSync(path.join(folder, 'build.log'), command[0] === 'make' ? `${all}\n` : '');
		signal.throwIfAborted();
		if (failed && fs.statfsSync(this.#tree).bavail * 4096 < 32e6) {
			throw new BuildError(`There is no space left on the disk of ${this.#tree}.`);
		}

		if (failed) {
			const context = firstError(all);
			const error = /[^\s/]*(?::\d+)*: (?:fatal )?error: .{0,200}/.exec(context)?.[0];
			throw new SubmissionError(`It does not compile${error === undefined ? '.' : `: ${error}`}\n${context}`);
		}

		return all;
	}

	#takeImage(folder: string): void {
		const image = path.join(this.#objects, defaultArchitecture.image);
		if (!fs.existsSync(image)) {
			throw new SubmissionError(`Its build makes no ${path.basename(image)}.`);
		}

		fs.copyFileSync(image, path.join(folder, path.basename(image)));
	}
}
