import {copyFile, realpath} from 'node:fs/promises';
import path from 'node:path';
import {additions} from '../../kernel-patch/changes.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {InputError} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {digest, createAtomic} from '../host/files.js';
import {cachePath} from '../host/paths.js';
import {requireTools} from '../host/requirements.js';
import {reuseObjects, registerObjects} from './object-reuse.js';
import {checkBuildable} from './buildable.js';
import {checkConfiguration, configure, dropOtherArchitecture} from './configure.js';
import {hasOwnToolchain, createKbuild} from './kbuild.js';
import {syncPatchedCopy} from './patched-copy.js';
import type {BuildRequest} from './build-record.js';
import {withRecovery} from './recovery.js';
import type {Source} from './source.js';
import {unpack} from './unpack.js';
import {withLineDefaults, type RequestedOptions} from './requested-options.js';

/** Changes the patched files, by path, before they are built. The mutants and the benchmark use it. */
export type Rewrite = (files: Map<string, string>, tree: Tree) => Map<string, string>;

export type BuildJob = {
	request: BuildRequest;
	architecture: Architecture;
	source: Source;
	requested: RequestedOptions;
	out: string;
	work: string;
	rewrite?: Rewrite;
	/** Whether the build may start from the objects of another output folder. */
	reuse: boolean;
	/** Called once the input has proved usable. */
	onAccepted: () => Promise<void>;
	listener: Listener;
};

/** Gets the source, patches a copy, configures it, runs kbuild, and leaves the image and config in `out`. */
export const runPipeline = async (job: BuildJob): Promise<{release: string; parameters: Parameters}> => {
	const {request, architecture, out, listener} = job;
	requireTools('build', hasOwnToolchain(request.makeArguments) ? defaultArchitecture : architecture);
	const source = await unpack(job.source, listener);
	const tree = {...(await readTree(source.folder)), origin: job.source.origin};
	checkBuildable(tree);
	if (request.linux !== undefined && request.linux !== tree.line.name) {
		throw new InputError(`--linux is ${request.linux}, but ${tree.origin} is Linux ${tree.release}.`);
	}

	const {parameters, files} = patchFor(tree, request, listener);
	const requested = withLineDefaults(job.requested, {line: tree.line, files: new Map([...tree.files, ...files])});

	const copy = await workFolderFor(job.work);
	const reuseKey = digest(
		source.folder,
		architecture.name,
		JSON.stringify([[...requested.all], parameters, request.makeArguments]),
	);
	if (job.reuse) {
		await reuseObjects(reuseKey, source, copy, listener);
	}

	listener({type: 'stage', title: `Preparing a copy of Linux ${tree.release}`});
	await syncPatchedCopy(source, copy, job.rewrite?.(files, tree) ?? files);

	const kbuild = createKbuild({
		tree: copy,
		architecture,
		log: path.join(out, 'build.log'),
		makeArguments: request.makeArguments,
		listener,
	});
	await dropOtherArchitecture(kbuild, architecture.name);
	await withRecovery(kbuild.objects, async () => {
		await configure(kbuild, requested, listener);
		await job.onAccepted();
		listener({type: 'stage', title: 'Compiling'});
		await kbuild.make([imageName(architecture)]);
	});
	// kbuild updates .config by itself when a Kconfig file or the compiler has changed.
	await checkConfiguration(kbuild, requested, silent);

	for (const [from, to] of [
		['.config', 'config'],
		['vmlinux', 'vmlinux'],
		[architecture.image, imageName(architecture)],
	] as const) {
		await createAtomic(path.join(out, to), async temporary => copyFile(path.join(kbuild.objects, from), temporary));
	}

	if (job.rewrite === undefined) {
		await registerObjects(reuseKey, {work: job.work, tree: copy});
	}

	return {release: tree.release, parameters};
};

const patchFor = (
	tree: Tree,
	request: BuildRequest,
	listener: Listener,
): {parameters: Parameters; files: Map<string, string>} => {
	const installed = installedParameters(tree);
	if (installed === undefined) {
		const parameters = resolveParameters(request, tree.line);
		return {
			parameters,
			files: new Map(additions(tree, parameters).map(({path: name, after = ''}) => [name, after])),
		};
	}

	for (const name of ['weights', 'slice', 'policy'] as const) {
		if ((request[name] ?? installed[name]) !== installed[name]) {
			const conflict = `${tree.origin} already has AUFAIR with ${installed[name]}`;
			throw new InputError(`--${name} is ${request[name]}, but ${conflict}, and is built as it stands.`);
		}
	}

	listener({type: 'note', text: `${tree.origin} already has AUFAIR, and is built as it stands.`});
	return {parameters: installed, files: new Map()};
};

/** kbuild cannot work in a path with spaces or shell characters, so a folder in the cache replaces such a path. */
export const workFolderFor = async (work: string): Promise<string> => {
	const real = path.join(await realpath(path.dirname(work)), path.basename(work));
	const usable = [real, cachePath('work', digest(real))].find(folder => /^[\w/.@+\-\P{ASCII}]+$/u.test(folder));
	if (usable === undefined) {
		throw new InputError(
			'kbuild cannot work in a path with spaces or shell characters, ' +
				`and both ${real} and ${cachePath()} have them. Choose another --out.`,
		);
	}

	return usable;
};
