import path from 'node:path';
import {lineOf} from '../../kernel-patch/lines/index.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import {findImage, inspectImage} from '../../qemu/image.js';
import {buildCommand} from '../build/command.js';
import {readFragment} from '../build/fragment.js';
import {imageDigest, readRecord} from '../build/record.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {architectureNamed} from '../system/architecture.js';
import {shown} from '../system/paths.js';
import {demand} from '../system/requirements.js';
import {debianRoot} from './debian-root.js';
import {builtWith} from './kernel-files.js';
import {lackingOptions} from './kernel-options.js';

export type KernelChoice = Partial<Parameters> & {kernel?: string; out: string};

export type Kernel = {
	image: string;
	release: string;
	architecture: Architecture;
	/** Missing for a release of no known line, unless the user named the policy. */
	parameters: Parameters | undefined;
	/** Its .config, if aufair built it. */
	config: string | undefined;
};

/** The given image, or else the one in the output folder, brought up to date. */
export const chooseKernel = async (choice: KernelChoice, listener: Listener): Promise<Kernel> => {
	const image = choice.kernel === undefined ? await refreshed(choice, listener) : await findImage(choice.kernel);
	const {release, architecture} = await inspectImage(image);
	const built = await builtParameters(image);
	await noteLackingOptions(image, architecture, listener);
	if (!isNative(architecture)) {
		// A boot would do it too, but could not show that it takes time.
		demand('boot', architecture);
		await debianRoot(architecture, listener);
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

/** That of the kernel that `chooseKernel()` will give. This builds nothing. */
export const architectureFor = async ({kernel, out}: KernelChoice): Promise<Architecture> =>
	kernel === undefined
		? architectureNamed((await readRecord(out))?.request.arch)
		: (await inspectImage(await findImage(kernel))).architecture;

const refreshed = async (choice: KernelChoice, listener: Listener): Promise<string> => {
	const {refresh} = await import('../build/index.js');
	const {image, parameters} = await refresh(choice.out, listener);
	const differing = (['weights', 'slice'] as const).filter(
		name => (choice[name] ?? parameters[name]) !== parameters[name],
	);
	if (differing.length === 0) {
		return image;
	}

	const {request} = (await readRecord(choice.out)) ?? {};
	const wanted = Object.fromEntries(
		[...differing, 'policy' as const].map(name => [name, choice[name] ?? request?.[name]]),
	);
	const has = differing.map(name => `--${name} ${parameters[name]}`).join(' ');
	const command = buildCommand(choice.out, {configs: [], makeArguments: [], ...request, ...wanted});
	throw new InputError(`The kernel in ${choice.out} was built with ${has}. First run: ${command}`);
};

// Only a note: the file may have changed since the image was built.
const noteLackingOptions = async (image: string, architecture: Architecture, listener: Listener): Promise<void> => {
	const file = builtWith(image, '.config');
	const config = file === undefined ? undefined : await readFragment(file).catch(() => undefined);
	const lacking = config === undefined ? [] : lackingOptions(config, architecture);
	if (file !== undefined && lacking.length > 0) {
		listener({type: 'note', text: `${shown(file)} lacks what aufair needs built in: ${lacking.join(', ')}.`});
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
	const record = await readRecord(path.dirname(image)).catch(() => undefined);
	return record?.built?.image === imageDigest(image) ? record.built.parameters : undefined;
};
