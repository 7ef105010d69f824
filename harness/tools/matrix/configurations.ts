import path from 'node:path';
import {defaultOut, packaged} from '../../system/paths.js';

/** Each is a fragment in configs/. */
export const configurations = [
	'uniprocessor',
	'preempt',
	'hz100',
	'groups',
	'debug',
	'tickless',
	'large',
	'plain',
	'off',
];

export const configOf = (name: string): string => packaged('harness/tools/matrix/configs', `${name}.config`);
export const outOf = (name: string): string => path.join(defaultOut, 'matrix', name);
