import {copyFile, rm, writeFile} from 'node:fs/promises';
import path from 'node:path';
import {additions} from '../../kernel-patch/changes.js';
import {contentsOf} from '../../kernel-patch/lines/line.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {readTree, type Tree} from '../../kernel-patch/source/tree.js';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {InputError} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {digest} from '../host/files.js';
import {Ledger, ledgerFile} from '../host/ledger.js';
import {requireTools} from '../host/requirements.js';
import {isTrusted, openSandbox, type SandboxOptions} from '../host/sandbox/index.js';
import {defaultLimits} from '../host/sandbox/limits.js';
import {reuseObjects, registerObjects} from './object-reuse.js';
import {checkBuildable} from './buildable.js';
import {compileCommands, compileCommandsFile} from './compile-commands.js';
import {debugFlags} from './compiler-flags.js';
import {checkConfiguration, configure, dropOtherArchitecture} from './configure.js';
import {checkNothingIsLost, logFile, productsOf, workFolderFor} from './folders.js';
import {createKbuild, type Kbuild} from './kbuild.js';
import {syncPatchedCopy} from './patched-copy.js';
import type {BuildRequest} from './build-record.js';
import {withRecovery} from './recovery.js';
import type {Source} from './source.js';
import {compilerOf, hasOwnToolchain} from './toolchain.js';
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
	/** This is set if the source may be someone else's. */
	sandbox?: SandboxOptions;
	/** Called once the input has proved usable. */
	onAccepted: () => Promise<void>;
	listener: Listener;
};

/** Gets the source, patches a copy, configures it, runs kbuild, and leaves the image and config in `out`. */
export const runPipeline = async (job: BuildJob): Promise<{release: string; parameters: Parameters}> => {
	const {request, architecture, out, listener} = job;
	requireTools('build', hasOwnToolchain(request.makeArguments) ? defaultArchitecture : architecture);
	const copy = workFolderFor(job.work);
	const note = (text: string): void => listener({type: 'note', text});
	const ledger = new Ledger(out, note);
	await checkNothingIsLost(ledger, {architecture, work: copy, inputs: [job.source.origin, ...request.configs]});
	const sandbox =
		job.sandbox === undefined || isTrusted(job.sandbox)
			? undefined
			: await openSandbox({compiler: compilerOf(request.makeArguments, architecture)});

	const source = await unpack(job.source, listener);
	const tree = {...(await readTree(source.folder)), origin: job.source.origin};
	checkBuildable(tree);
	if (request.linux !== undefined && request.linux !== tree.line.name) {
		throw new InputError(`--linux is ${request.linux}, but ${tree.origin} is Linux ${tree.release}.`);
	}

	const {parameters, files} = patchFor(tree, request, listener);
	const requested = withLineDefaults(job.requested, {line: tree.line, files: new Map([...tree.files, ...files])});

	const makeArguments = [...(request.debug ? [debugFlags] : []), ...request.makeArguments];
	const recipe = JSON.stringify([architecture.name, [...requested.all], parameters, makeArguments]);
	const {entityFile} = tree.line;
	const keys = {
		own: digest(recipe, source.folder, `${request.starter}`),
		// Nearly every object depends on that header, so only a build with the same one is worth starting from.
		shared: digest(recipe, tree.release, files.get(entityFile) ?? tree.files.get(entityFile) ?? ''),
	};
	if (job.reuse) {
		await reuseObjects(keys, source, copy, listener);
	}

	listener({type: 'stage', title: `Preparing a copy of Linux ${tree.release}`});
	const patched = job.rewrite?.(files, tree) ?? files;
	await rm(path.join(copy, ledgerFile), {force: true});
	await syncPatchedCopy(source, copy, patched);
	await new Ledger(copy, note).adopt([...patched.keys()]);

	// The user has chosen the configuration, which may well need more disk than a hand-in gets.
	const confined = sandbox && {sandbox, source: source.folder, limits: {...defaultLimits, disk: Infinity}};
	const objects = await ledger.rewrite([logFile], async () => {
		const log = path.join(out, logFile);
		await writeFile(log, '');
		const kbuild = createKbuild({tree: copy, architecture, log, makeArguments, confined, listener});
		await configureAndCompile(kbuild, requested, job);
		return kbuild.objects;
	});
	for (const [from, to] of productsOf(architecture)) {
		await ledger.write(to, async temporary => copyFile(path.join(objects, from), temporary));
	}

	if (job.rewrite === undefined) {
		await registerObjects(keys, source, {work: job.work, tree: copy});
	}

	if (!source.immutable) {
		const commands = await compileCommands(source.folder, objects);
		await ledger.write(compileCommandsFile, async temporary => writeFile(temporary, commands));
	}

	return {release: tree.release, parameters};
};

const configureAndCompile = async (kbuild: Kbuild, requested: RequestedOptions, job: BuildJob): Promise<void> => {
	const {architecture, listener} = job;
	await dropOtherArchitecture(kbuild, architecture.name);
	await withRecovery(kbuild.objects, async () => {
		await configure(kbuild, requested, listener);
		await job.onAccepted();
		listener({type: 'stage', title: 'Compiling'});
		await kbuild.make([imageName(architecture)]);
	});
	// kbuild updates .config by itself when a Kconfig file or the compiler has changed.
	await checkConfiguration(kbuild, requested, silent);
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
			files: new Map(
				additions(tree, parameters, contentsOf(tree.line, request.starter)).map(({path: name, after = ''}) => [
					name,
					after,
				]),
			),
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
