import {readFileSync} from 'node:fs';
import path from 'node:path';
import {additions} from '../../../../kernel-patch/changes.js';
import {resolveParameters} from '../../../../kernel-patch/parameters.js';
import {exercise} from '../../../../kernel-patch/templates/starter.js';
import {buildWithOverride} from '../../../kernel-build/index.js';
import type {Rewrite} from '../../../kernel-build/pipeline.js';
import type {Listener} from '../../../events.js';
import {defaultOut, packagePath} from '../../../host/paths.js';

/** The starter as students get it, or with an answer written in. The two share their objects. */
export const buildStarter = async (solved: boolean, listener: Listener): Promise<string> => {
	const written = solved ? readFileSync(packagePath('harness/tools/mutants/starter/answer.c'), 'latin1') : exercise;
	const rewrite: Rewrite = (_generated, tree) => {
		const changes = additions(tree, resolveParameters({}, tree.line), tree.line.starter);
		return new Map(changes.map(({path: name, after = ''}) => [name, after.replace(exercise, () => written)]));
	};

	const {image} = await buildWithOverride(
		{out: path.join(defaultOut, 'mutants/starter'), listener},
		{name: written, rewrite},
	);
	return image;
};
