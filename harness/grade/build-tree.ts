import fs from 'node:fs';
import path from 'node:path';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {BuildError, messageOf} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {createAtomic, digest} from '../host/files.js';
import {removeFolder} from '../host/remove-folder.js';
import {runInSandbox, type Sandbox} from '../host/sandbox/index.js';
import {configure} from '../kernel-build/configure.js';
import {firstError, type Kbuild} from '../kernel-build/kbuild.js';
import {objectsFolder, runMake} from '../kernel-build/make.js';
import {syncPatchedCopy} from '../kernel-build/patched-copy.js';
import type {RequestedOptions} from '../kernel-build/requested-options.js';
import type {UnpackedSource} from '../kernel-build/source.js';
import {requireSpace} from './disk-space.js';
import {SolutionError} from './errors.js';
import type {Changes} from './submissions/index.js';

export type BuildTreeSettings = {
	source: UnpackedSource;
	starter: Changes;
	requested: RequestedOptions;
	/** A fingerprint of the base tree, the configuration and the compiler. */
	context: string;
	/** The folder for the tree and the starter's objects. Its path must be one that kbuild accepts. */
	folder: string;
	sandbox: Sandbox;
};

/** One submission to build. The image and build.log are written to `folder`, if there is one. */
export type SubmissionBuild = {changes: Changes; folder?: string; signal: AbortSignal; listener: Listener};

/** The value of the Kconfig option. */
type Setting = 'y' | 'n';

const option = 'CONFIG_SCHED_AUFAIR';
const schedulerFolder = 'kernel/sched';
const longAgo = new Date('2001-01-01');

/** The messages of the compiler, Kconfig, make and the linker that name a fault in the code. */
const inSource = /[^\s/]*:\d+(?::\d+)?: (?:(?:fatal )?error|syntax error|\*\*\*).{0,200}/;
const inLinking = /(?:undefined reference to|multiple definition of|No rule to make target) .*/;

/** make has failed. Whether that is the submission's fault is still open. */
class MakeFailed extends BuildError {}

/**
 * A kernel tree in which submissions are built one after the other. Each starts from a copy of the objects of the
 * untouched starter, or from none. Nothing that a submission's build writes is kept, so nothing reaches the next.
 */
export class BuildTree {
	readonly #tree: string;
	readonly #objects: string;
	readonly #cache: string;

	constructor(private readonly settings: BuildTreeSettings) {
		this.#tree = path.join(settings.folder, 'tree');
		this.#objects = path.join(this.#tree, objectsFolder);
		// The objects name their folder. After a move, every build from them would compile the whole kernel.
		const key = digest(settings.context, settings.folder, ...[...settings.starter].flat());
		this.#cache = path.join(settings.folder, `starter-${key}`);
	}

	/** Removes all but the starter's objects. An interrupted run may have left a part of a submission. */
	async clear(): Promise<void> {
		const {folder} = this.settings;
		for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
			if (name !== path.basename(this.#cache)) {
				await removeFolder(path.join(folder, name));
			}
		}
	}

	/** Builds the untouched starter, with the option on and off, unless an earlier run has. */
	async prepare(signal: AbortSignal, listener: Listener): Promise<void> {
		const job = {changes: this.settings.starter, signal, listener};
		for (const setting of ['y', 'n'] as const) {
			const entry = path.join(this.#cache, setting);
			if (!fs.existsSync(entry)) {
				await this.#buildStarter(job, setting);
				await createAtomic(entry, async temporary => runProgram('cp', ['-a', this.#objects, temporary]));
			}
		}
	}

	/**
	 * Builds the image, and checks that the Kconfig option turns all of AUFAIR off (S7). Resolves to a description of
	 * the problem if it does not. Rejects with a `SolutionError` if the submission does not compile.
	 */
	async build(job: SubmissionBuild): Promise<string | undefined> {
		const error = await this.#compileErrorOf(job, 'y', [imageName(defaultArchitecture)]);
		if (error !== undefined) {
			throw new SolutionError(error);
		}

		const image = path.join(this.#objects, defaultArchitecture.image);
		fs.copyFileSync(image, path.join(job.folder ?? '', path.basename(image)));
		if (!fs.readFileSync(path.join(this.#objects, '.config'), 'latin1').includes(`${option}=y`)) {
			return `There is no option ${option}.`;
		}

		return this.#checkOptionOff(job);
	}

	// Builds only the folders with the submission's C files. They show all that a whole second kernel would, because a
	// leftover call appears as an undefined symbol.
	async #checkOptionOff(job: SubmissionBuild): Promise<string | undefined> {
		const own = this.#ownFiles(job.changes);
		// A C file of the starter's that is not compiled with the option off cannot change the starter's result.
		const isLeftOut = (name: string): boolean =>
			name.endsWith('/aufair.c') && !fs.existsSync(path.join(this.#cache, 'n', name.replace(/c$/, 'o')));
		if (this.#isOnStarter(job.changes) && own.every(name => isLeftOut(name))) {
			return undefined;
		}

		const touched = [...job.changes.keys()].filter(name => name.endsWith('.c')).map(name => path.dirname(name));
		const isBuilt = (folder: string): boolean => fs.existsSync(path.join(this.#objects, folder, 'built-in.a'));
		const others = [...new Set(touched)].filter(folder => !folder.startsWith(schedulerFolder) && isBuilt(folder));
		const folders = [schedulerFolder, ...others];
		const error = await this.#compileErrorOf(
			job,
			'n',
			folders.map(folder => `${folder}/`),
		);
		if (error !== undefined) {
			return `With ${option} off: ${error}`;
		}

		const archives = folders.map(folder => path.join(this.#objects, folder, 'built-in.a'));
		const listing = await this.#listSymbols(job, archives);
		const symbols = new Set([...listing.matchAll(/^[\da-f ]+ \w (\S*aufair\S*)$/gim)].map(([, name]) => name));
		return symbols.size > 0
			? `With ${option} off, these are still there: ${[...symbols].slice(0, 10).join(', ')}.`
			: undefined;
	}

	/**
	 * Resolves to the compiler's error, if there is one. It counts only if it names a fault in the code, and if the
	 * starter still compiles afterwards. Any other failure rejects.
	 */
	async #compileErrorOf(job: SubmissionBuild, setting: Setting, targets: string[]): Promise<string | undefined> {
		try {
			await this.#make(job, setting, targets);
			return undefined;
		} catch (error) {
			const output = error instanceof MakeFailed ? messageOf(error) : '';
			const fault = inSource.exec(output) ?? inLinking.exec(output);
			if (fault === null || /internal compiler error|Killed signal|No space left|error writing/.test(output)) {
				throw error;
			}

			requireSpace(this.#tree);
			await this.#buildStarter({...job, changes: this.settings.starter, folder: undefined}, setting, [
				...job.changes.keys(),
			]);
			return `It does not compile: ${fault[0]}\n${output.replace(/^.*\n/, '')}`;
		}
	}

	/** Those of `stale` that are the starter's files are compiled again. */
	async #buildStarter(job: SubmissionBuild, setting: Setting, stale: string[] = []): Promise<void> {
		const targets = setting === 'y' ? [imageName(defaultArchitecture)] : [`${schedulerFolder}/`];
		const again = stale.filter(name => name.endsWith('/aufair.c') && job.changes.has(name));
		await this.#make(job, setting, targets, again).catch((error: unknown) => {
			const output = messageOf(error).replace(/^.*\n/, '');
			throw error instanceof MakeFailed
				? new BuildError(`Even the starter does not build here.\n${output}`)
				: error;
		});
	}

	/** The released starter had no file of operations, which only the class's own file includes. */
	#isOnStarter(changes: Changes): boolean {
		return [...this.settings.starter.keys()].every(name => changes.has(name) || name.endsWith('/aufair_ops.c'));
	}

	#ownFiles(changes: Changes): string[] {
		return [...changes].filter(([name, text]) => this.settings.starter.get(name) !== text).map(([name]) => name);
	}

	async #make(job: SubmissionBuild, setting: Setting, targets: string[], stale: string[] = []): Promise<void> {
		const {source, requested} = this.settings;
		const own = [...this.#ownFiles(job.changes), ...stale];
		await removeFolder(this.#objects);
		await syncPatchedCopy(source, this.#tree, job.changes);
		const entry = path.join(this.#cache, setting);
		// A file that is back at the base's version is older than the starter's objects, so make would keep those.
		if (this.#isOnStarter(job.changes) && fs.existsSync(entry)) {
			await runProgram('cp', ['-a', entry, this.#objects]);
		} else {
			fs.mkdirSync(this.#objects);
		}

		for (const name of job.changes.keys()) {
			const time = own.includes(name) ? new Date() : longAgo;
			fs.utimesSync(path.join(this.#tree, name), time, time);
		}

		const kbuild: Kbuild = {objects: this.#objects, make: async args => this.#runMake(job, args)};
		// A submission may override any requested option. If that does harm, its tests show it.
		const all = new Map([...requested.all, [option, setting]]);
		const hasOwnKconfig = own.some(name => /(^|\/)Kconfig[^/]*$/.test(name));
		await configure(kbuild, {...requested, all, overridable: new Set(all.keys())}, silent, hasOwnKconfig);
		await kbuild.make(targets);
	}

	async #runMake({folder, signal, listener}: SubmissionBuild, args: string[]): Promise<void> {
		const {sandbox, source} = this.settings;
		const confined = {sandbox, source: source.folder, signal};
		const {failed, output} = await runMake(
			{tree: this.#tree, architecture: defaultArchitecture, confined, listener},
			args,
		);
		if (folder !== undefined) {
			fs.appendFileSync(path.join(folder, 'build.log'), output);
		}

		if (failed) {
			// The student reads this, and has no use for the teacher's folders.
			const error = firstError(output).replaceAll(`${this.#tree}/`, '');
			throw new MakeFailed(`Its build failed, and no error in its code is named.\n${error}`);
		}
	}

	// kbuild's archives only name their members, so they could lead nm to any file.
	async #listSymbols({signal}: SubmissionBuild, archives: string[]): Promise<string> {
		const {failed, all} = await runInSandbox(this.settings.sandbox, ['nm', ...archives], {
			writable: this.#objects,
			signal,
		});
		if (failed) {
			throw new BuildError(`The symbols of its objects cannot be listed.\n${firstError(all)}`);
		}

		return all;
	}
}
