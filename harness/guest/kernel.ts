import path from 'node:path';
import {lineOf} from '../../kernel-patch/lines/index.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {inspectImage} from '../../qemu/image.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {imageDigest, readRecord} from '../build/record.js';

export type KernelChoice = Partial<Parameters> & {kernel?: string; out: string};

export type Kernel = {
	image: string;
	release: string;
	/** Missing for a release of no known line, unless the user named the policy. */
	parameters: Parameters | undefined;
	/** Its .config, if aufair built it. */
	config: string | undefined;
};

/** The given image, or else the one in the output folder, brought up to date. */
export const chooseKernel = async (choice: KernelChoice, listener: Listener): Promise<Kernel> => {
	const image =
		choice.kernel === undefined
			? (await (await import('../build/index.js')).refresh(choice.out, listener)).image
			: path.resolve(choice.kernel);
	const {release} = await inspectImage(image);
	const built = await builtParameters(image);
	const differing = (['weights', 'slice'] as const).find(
		name => choice.kernel === undefined && (choice[name] ?? built?.[name]) !== built?.[name],
	);
	if (differing !== undefined) {
		const [has, wanted] = [`--${differing} ${built?.[differing]}`, `--${differing} ${choice[differing]}`];
		throw new InputError(`The kernel in ${choice.out} was built with ${has}. First run: aufair build ${wanted}`);
	}

	const policy = choice.policy ?? built?.policy ?? lineOf(release)?.policy;
	const given = {policy, weights: choice.weights ?? built?.weights, slice: choice.slice ?? built?.slice};
	return {
		image,
		release,
		parameters: policy === undefined ? undefined : resolveParameters(given, {name: release, policy: 0}),
		config: built && path.join(path.dirname(image), 'config'),
	};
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
