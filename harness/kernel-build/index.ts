import fs from 'node:fs';
import path from 'node:path';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {imageName} from '../../qemu/image/find.js';
import {InputError} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {architectureNamed} from '../host/architecture.js';
import {withLock} from '../host/lock.js';
import {isSameFile} from '../host/named-output.js';
import {defaultOut, packagePath} from '../host/paths.js';
import type {SandboxOptions} from '../host/sandbox/index.js';
import {fingerprintOf} from './fingerprint.js';
import type {Rewrite} from './pipeline.js';
import {imageDigest, readBuildRecord, writeBuildRecord, type BuildRequest} from './build-record.js';
import {locateSource, type Source} from './source.js';
import {readConfigFragments} from './requested-options.js';
import {withCompilerOfEnvironment} from './toolchain.js';

export type BuildOptions = Partial<Parameters> & {
	/** A kernel tree or archive. The default is Debian's source package of the line, or else a download. */
	source?: string;
	/** The kernel line. The default is that of `source`, or else 6.12. */
	linux?: string;
	/** The architecture: `x86_64`, `arm64` or `i386`. The default is the host's. */
	arch?: string;
	/** Whether to give an unpatched source the starter, and not the whole class. */
	starter?: boolean;
	/** Whether to build for gdb, and with the kernel's checks of lists and locks. */
	debug?: boolean;
	/** The output folder. The default is `build`. */
	out?: string;
	/** Configuration fragments, applied in order. */
	configs?: string[];
	/** Extra arguments for make, such as `CC=clang`. */
	makeArguments?: string[];
	/** Whether a new output folder starts from the objects of a matching build elsewhere. By default, it does. */
	reuse?: boolean;
	listener?: Listener;
};

export type BuiltKernel = {
	image: string;
	release: string;
	parameters: Parameters;
	/** Whether the kernel was built. It is false if no input had changed. */
	rebuilt: boolean;
};

/** A kernel that differs from the generated one. `name` must change when the rewrite does. */
export type SourceOverride = {
	name: string;
	rewrite: Rewrite;
	/** Another output folder, whose objects this build shares. */
	beside?: string;
};

const debugConfig = packagePath('harness/kernel-build/debug.config');

/** Builds a kernel with AUFAIR, or does nothing if the image in `out` was made from the same inputs. */
export const build = async (options: BuildOptions = {}): Promise<BuiltKernel> => buildWithOverride(options, undefined);

/**
 * Brings the image in `out` up to date with the options of the last build there. The given numbers and line serve only
 * for a first one. With `sandbox`, a source that was given to that build counts as someone else's code.
 */
export const repeatLastBuild = async (
	{out, sandbox, weights, slice, policy, linux}: BuildOptions & {out: string; sandbox?: SandboxOptions},
	listener: Listener,
): Promise<BuiltKernel> => {
	const request: Partial<BuildRequest> = (await readBuildRecord(out))?.request ?? {weights, slice, policy, linux};
	return buildWithOverride({...request, out, listener, sandbox: request.source ? sandbox : undefined}, undefined);
};

export const buildWithOverride = async (
	options: BuildOptions & {sandbox?: SandboxOptions},
	override: SourceOverride | undefined,
): Promise<BuiltKernel> => {
	const {out = defaultOut, reuse = true, listener = silent} = options;
	const request = requestOf(options);
	const architecture = architectureNamed(request.arch);
	const requested = await readConfigFragments(
		[...(request.debug ? [debugConfig] : []), ...request.configs],
		architecture,
	);
	const source = await locateSource(options.source, listener, options.linux);
	const fingerprint = await fingerprintOf(request, source, requested, override?.name);
	const image = path.resolve(out, imageName(architecture));
	const current = async (): Promise<BuiltKernel | undefined> => {
		const {built} = (await readBuildRecord(out)) ?? {};
		return built?.fingerprint === fingerprint && built.image === imageDigest(image)
			? {image, release: built.release, parameters: built.parameters, rebuilt: false}
			: undefined;
	};

	const work = path.resolve(override?.beside ?? out, 'work');
	makeFolder(out, source);
	const rebuild = async (): Promise<BuiltKernel> => {
		const {runPipeline} = await import('./pipeline.js');
		// After a compiler error, `aufair test` must try this request again, and not fall back to an older one.
		const onAccepted = async (): Promise<void> => writeBuildRecord(out, request);
		const made = await runPipeline({
			request,
			architecture,
			source,
			requested,
			out,
			work,
			rewrite: override?.rewrite,
			reuse,
			sandbox: options.sandbox,
			onAccepted,
			listener,
		});
		await writeBuildRecord(out, request, {...made, fingerprint, image: imageDigest(image)});
		return {...made, image, rebuilt: true};
	};

	// Another run may have built it while we waited for the lock.
	return (await current()) ?? withLock(work, listener, async () => (await current()) ?? rebuild());
};

/** Makes `source` what `test` and `run` build in `out`, unless that has a build already. Resolves to whether it did. */
export const planFirstBuild = async (out: string, source: string): Promise<boolean> => {
	const {request} = (await readBuildRecord(out)) ?? {};
	await (request ?? writeBuildRecord(out, requestOf({source})));
	return request === undefined || request.source === path.resolve(source);
};

const requestOf = ({
	source,
	linux,
	arch,
	starter,
	debug,
	configs = [],
	makeArguments = [],
	weights,
	slice,
	policy,
}: BuildOptions): BuildRequest => ({
	source: source === undefined ? undefined : path.resolve(source),
	linux,
	arch: arch === undefined ? undefined : architectureNamed(arch).name,
	starter: starter || undefined,
	debug: debug || undefined,
	configs: configs.map(file => path.resolve(file)),
	makeArguments: withCompilerOfEnvironment(makeArguments, architectureNamed(arch)),
	weights,
	slice,
	policy,
});

const makeFolder = (out: string, {origin}: Source): void => {
	if (isSameFile(out, origin)) {
		throw new InputError(`--out ${out} is the source itself, which a build must leave as it is.`);
	}

	if (fs.existsSync(out) && !fs.statSync(out).isDirectory()) {
		throw new InputError(`--out ${out} is no folder.`);
	}

	fs.mkdirSync(out, {recursive: true});
};
