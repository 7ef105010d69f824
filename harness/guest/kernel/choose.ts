import path from 'node:path';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {resolveParameters, type Parameters} from '../../../kernel-patch/parameters.js';
import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {isNative} from '../../../qemu/architectures/index.js';
import {findImage} from '../../../qemu/image/find.js';
import {inspectImage} from '../../../qemu/image/inspect.js';
import {buildCommand} from '../../kernel-build/command-line.js';
import {readFragment} from '../../kernel-build/config-fragment.js';
import {imageDigest, readBuildRecord} from '../../kernel-build/build-record.js';
import {InputError} from '../../errors.js';
import type {Listener} from '../../events.js';
import {architectureNamed} from '../../host/architecture.js';
import {displayPath} from '../../host/paths.js';
import {requireTools} from '../../host/requirements.js';
import type {SandboxOptions} from '../../host/sandbox/index.js';
import {prepareSysroot} from '../files/sysroot.js';
import {findBuildArtifact} from './build-artifacts.js';
import {missingOptions} from './required-options.js';

export type KernelChoice = Partial<Parameters> & {
	kernel?: string;
	/** The line to build, if `out` has no build yet. */
	linux?: string;
	out: string;
	/** This is set if the kernel's source may be someone else's. */
	sandbox?: SandboxOptions;
};

export type Kernel = {
	image: string;
	release: string;
	architecture: Architecture;
	/** The class's parameters. They are unknown for a release of no known line, unless the user gave the policy. */
	parameters: Parameters | undefined;
	/** The path of the kernel's .config, if aufair built it. */
	config: string | undefined;
};

/** Chooses the kernel that the user named, or else the one in the output folder, which is rebuilt if it is stale. */
export const chooseKernel = async (choice: KernelChoice, listener: Listener): Promise<Kernel> => {
	const image = choice.kernel === undefined ? await refreshImage(choice, listener) : await findImage(choice.kernel);
	const {release, architecture} = await inspectImage(image);
	const built = await builtParameters(image);
	await noteMissingOptions(image, architecture, listener);
	if (!isNative(architecture)) {
		// A boot would download the sysroot too, but has no listener to show the progress.
		requireTools('boot', architecture);
		await prepareSysroot(architecture, listener);
	}

	const policy = choice.policy ?? built?.policy ?? (await lineOf(release))?.policy;
	const given = {policy, weights: choice.weights ?? built?.weights, slice: choice.slice ?? built?.slice};
	return {
		image,
		release,
		architecture,
		parameters: policy === undefined ? undefined : resolveParameters(given, {name: release, policy: 0}),
		config: built && path.join(path.dirname(image), 'config'),
	};
};

/** Resolves to the architecture of the kernel that `chooseKernel()` would choose, without building anything. */
export const architectureFor = async ({kernel, out}: KernelChoice): Promise<Architecture> =>
	kernel === undefined
		? architectureNamed((await readBuildRecord(out))?.request.arch)
		: (await inspectImage(await findImage(kernel))).architecture;

const refreshImage = async (choice: KernelChoice, listener: Listener): Promise<string> => {
	// A missing tool should show now, and not after minutes of building.
	requireTools('boot', await architectureFor(choice));
	const {repeatLastBuild} = await import('../../kernel-build/index.js');
	const {image, parameters} = await repeatLastBuild(choice, listener);
	const differing = (['weights', 'slice'] as const).filter(
		name => (choice[name] ?? parameters[name]) !== parameters[name],
	);
	if (differing.length === 0) {
		return image;
	}

	const {request} = (await readBuildRecord(choice.out)) ?? {};
	const wanted = Object.fromEntries(
		[...differing, 'policy' as const].map(name => [name, choice[name] ?? request?.[name]]),
	);
	const has = differing.map(name => `--${name} ${parameters[name]}`).join(' ');
	const command = buildCommand(choice.out, {configs: [], makeArguments: [], ...request, ...wanted});
	throw new InputError(`The kernel in ${choice.out} was built with ${has}. First run: ${command}`);
};

// A missing option is only a note, because .config may have changed since the image was built.
const noteMissingOptions = async (image: string, architecture: Architecture, listener: Listener): Promise<void> => {
	const file = findBuildArtifact(image, '.config');
	const config = file === undefined ? undefined : await readFragment(file).catch(() => undefined);
	const lacking = config === undefined ? [] : missingOptions(config, architecture);
	if (file !== undefined && lacking.length > 0) {
		listener({type: 'note', text: `${displayPath(file)} lacks what aufair needs built in: ${lacking.join(', ')}.`});
	}
};

export const parametersOf = ({parameters, release}: Kernel): Parameters => {
	if (parameters === undefined) {
		throw new InputError(
			`Linux ${release} is of no line that aufair knows. Give the number of SCHED_AUFAIR with --policy.`,
		);
	}

	return parameters;
};

// An image that aufair built has its record beside it.
const builtParameters = async (image: string): Promise<Parameters | undefined> => {
	const record = await readBuildRecord(path.dirname(image)).catch(() => undefined);
	return record?.built?.image === imageDigest(image) ? record.built.parameters : undefined;
};
