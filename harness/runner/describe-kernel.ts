import {createHash} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {parametersOf, type Kernel} from '../guest/kernel/choose.js';
import type {Results} from '../results/results.js';

/** Describes the kernel under test for results.json. `tick` is in nanoseconds. */
export const describeKernel = async (
	kernel: Kernel,
	tick: number | undefined,
): Promise<Pick<Results, 'kernel' | 'configuration'>> => {
	const {image, release, architecture, config} = kernel;
	const bytes = await readFile(image);
	return {
		kernel: {
			image,
			release,
			architecture: architecture.name,
			sha256: createHash('sha256').update(bytes).digest('hex'),
		},
		configuration: {
			...parametersOf(kernel),
			hz: tick === undefined ? undefined : Math.round(1e9 / tick),
			kernelOptions: config === undefined ? undefined : await optionsIn(config),
		},
	};
};

const optionsIn = async (config: string): Promise<string[]> => {
	const text = await readFile(config, 'utf8');
	return text.split('\n').filter(line => line.startsWith('CONFIG_'));
};
