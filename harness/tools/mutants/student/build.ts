import {readFileSync} from 'node:fs';
import path from 'node:path';
import {applyHook} from '../../../../kernel-patch/edits/hook.js';
import {buildWithOverride} from '../../../kernel-build/index.js';
import type {Rewrite} from '../../../kernel-build/pipeline.js';
import type {Listener} from '../../../events.js';
import {defaultOut, packagePath} from '../../../host/paths.js';
import {hooks} from './hooks.js';

const source = readFileSync(packagePath('harness/tools/mutants/student/aufair.c'), 'latin1');

/** Drops the generated patch, and puts the second class in its place. */
export const studentFiles: Rewrite = (_generated, {files, line}) => {
	const edited = Object.entries(hooks).map(([name, edits]): [string, string] => [
		name,
		edits.reduce((text, hook) => applyHook(name, text, hook), files.get(name) ?? ''),
	]);
	return new Map([...edited, [line.classFile, source]]);
};

/** One image serves every reading and fault. */
export const buildStudent = async (listener: Listener): Promise<string> => {
	const variant = {name: JSON.stringify([source, hooks]), rewrite: studentFiles};
	const {image} = await buildWithOverride({out: path.join(defaultOut, 'mutants/student'), listener}, variant);
	return image;
};
