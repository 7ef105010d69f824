import path from 'node:path';
import {additions} from '../../../../kernel-patch/changes.js';
import {resolveParameters} from '../../../../kernel-patch/parameters.js';
import type {Listener} from '../../../events.js';
import {defaultOut} from '../../../host/paths.js';
import {buildWithOverride} from '../../../kernel-build/index.js';
import type {Rewrite} from '../../../kernel-build/pipeline.js';
import {starterFilesWith} from './solutions.js';

/** Builds the starter with these eight functions. All such kernels share one output folder and its objects. */
export const buildStarter = async (functions: string, listener: Listener): Promise<string> => {
	const rewrite: Rewrite = (_generated, tree) => {
		const parameters = resolveParameters({}, tree.line);
		const changes = additions(tree, parameters, tree.line.starter);
		return new Map([
			...changes.map(({path: name, after = ''}) => [name, after] as const),
			...Object.entries(starterFilesWith(functions, tree.line, parameters)),
		]);
	};

	const out = path.join(defaultOut, 'mutants/starter');
	const {image} = await buildWithOverride({out, listener}, {name: functions, rewrite});
	return image;
};
