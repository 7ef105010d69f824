import {readFileSync} from 'node:fs';
import {applyHook} from '../../../kernel-patch/edits/hook.js';
import {line} from '../../../kernel-patch/lines/linux-6.12/index.js';
import {defaults, type Parameters} from '../../../kernel-patch/parameters.js';
import type {Listener} from '../../events.js';
import {cachePath, packagePath} from '../../host/paths.js';
import {buildWithOverride} from '../../kernel-build/index.js';
import type {Rewrite} from '../../kernel-build/pipeline.js';
import {hooks} from './hooks.js';

const schedulerFolder = 'kernel/sched/';

const readSources = (): Array<[string, string]> =>
	['aufair.c', 'holds.h', 'words.h'].map(name => [
		schedulerFolder + name,
		readFileSync(packagePath('harness/check-tests/kernel', name), 'latin1'),
	]);

/** Puts the second class in the place of all that the generated patch does in kernel/sched/. */
export const secondClassFiles: Rewrite = (generated, {files}) => {
	const edited = Object.entries(hooks).map(([name, edits]): [string, string] => [
		name,
		edits.reduce((text, hook) => applyHook(name, text, hook), files.get(name) ?? ''),
	]);
	return new Map([
		...[...generated].filter(([name]) => !name.startsWith(schedulerFolder)),
		...edited,
		...readSources(),
	]);
};

/** `source` is an unpatched Linux 6.12. */
export type SecondClassOptions = Partial<Parameters> & {source?: string};

/** Builds the one image that serves every reading and fault, unless the cache has it. Resolves to its path. */
export const buildSecondClass = async (listener: Listener, options: SecondClassOptions = {}): Promise<string> => {
	const {source, weights = defaults.weights, slice = defaults.slice, policy = 0} = options;
	// The class answers to 2.6.34's numbers, which 6.12 has no room for, in any case.
	const parameters = {weights, slice, policy: Math.max(policy, line.policy)};
	const out = cachePath('check-tests', Object.values(parameters).join('-'));
	const override = {name: JSON.stringify([readSources(), hooks]), rewrite: secondClassFiles};
	const {image} = await buildWithOverride({...parameters, out, source, linux: line.name, listener}, override);
	return image;
};
