import fs from 'node:fs';
import path from 'node:path';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {isNative} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {InputError, messageOf} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {architectureNamed} from '../host/architecture.js';
import {withLock} from '../host/lock.js';
import {defaultOut} from '../host/paths.js';
import {fingerprintOf} from './fingerprint.js';
import type {Rewrite} from './pipeline.js';
import {imageDigest, readBuildRecord, writeBuildRecord, type BuildRequest} from './build-record.js';
import {locateSource, type Source} from './source.js';
import {readConfigFragments} from './requested-options.js';

export type BuildOptions = Partial<Parameters> & {
	/** A kernel tree or archive. The default is Debian's source package of the line, or else a download. */
	source?: string;
	/** The kernel line. The default is that of `source`, or else 6.12. */
	linux?: string;
	/** The architecture: `x86_64`, `arm64` or `i386`. The default is the host's. */
	arch?: string;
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

/** Builds a kernel with AUFAIR, or does nothing if the image in `out` was made from the same inputs. */
export const build = async (options: BuildOptions = {}): Promise<BuiltKernel> => buildWithOverride(options, undefined);

/** Brings the image in `out` up to date with the options of the last build there. */
export const repeatLastBuild = async (out: string, listener: Listener): Promise<BuiltKernel> =>
	build({...(await readBuildRecord(out))?.request, out, listener});

export const buildWithOverride = async (
	options: BuildOptions,
	override: SourceOverride | undefined,
): Promise<BuiltKernel> => {
	const {out = defaultOut, reuse = true, listener = silent} = options;
	const request = requestOf(options);
	const architecture = architectureNamed(request.arch);
	const requested = await readConfigFragments(request.configs, architecture);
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
			onAccepted,
			listener,
		});
		await writeBuildRecord(out, request, {...made, fingerprint, image: imageDigest(image)});
		return {...made, image, rebuilt: true};
	};

	// Another run may have built it while we waited for the lock.
	return (await current()) ?? withLock(work, listener, async () => (await current()) ?? rebuild());
};

// kbuild ignores CC in the environment, so it becomes an argument. It names a host compiler, so a cross-build omits it.
const requestOf = ({
	source,
	linux,
	arch,
	configs = [],
	makeArguments = [],
	weights,
	slice,
	policy,
}: BuildOptions): BuildRequest => {
	const takesCc = isNative(architectureNamed(arch)) && !makeArguments.some(argument => argument.startsWith('CC='));
	const compiler = process.env.CC && takesCc ? [`CC=${process.env.CC}`] : [];
	return {
		source: source === undefined ? undefined : path.resolve(source),
		linux,
		arch: arch === undefined ? undefined : architectureNamed(arch).name,
		configs: configs.map(file => path.resolve(file)),
		makeArguments: [...compiler, ...makeArguments],
		weights,
		slice,
		policy,
	};
};

const makeFolder = (out: string, {origin}: Source): void => {
	if (fs.existsSync(out) && fs.realpathSync(out) === fs.realpathSync(origin)) {
		throw new InputError(`--out ${out} is the source itself, which a build must leave as it is.`);
	}

	try {
		fs.mkdirSync(out, {recursive: true});
	} catch (error) {
		throw new InputError(`Cannot use ${out} as the output folder: ${messageOf(error)}`);
	}
};
