import {readFileSync} from 'node:fs';
import {applyHook} from '../../../kernel-patch/edits/hook.js';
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

/** Builds the one image that serves every reading and fault, unless the cache has it. Resolves to its path. */
export const buildSecondClass = async (listener: Listener, source?: string): Promise<string> => {
	const override = {name: JSON.stringify([readSources(), hooks]), rewrite: secondClassFiles};
	const {image} = await buildWithOverride({out: cachePath('check-tests'), source, linux: '6.12', listener}, override);
	return image;
};
