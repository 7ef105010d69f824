import path from 'node:path';
import {quote} from 'shlex';
import {installedParameters} from '../../kernel-patch/source/installed-parameters.js';
import {start, type StartOptions} from '../course/start.js';
import {planFirstBuild} from '../kernel-build/index.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';

type Options = Omit<StartOptions, 'listener'> & {out: string};

export default async function startCommand(options: Options, [folder = '']: string[]): Promise<number> {
	const {tree, isNew} = await withDisplay(async ({listener}) => start(folder, {...options, listener}));
	const {line, release} = tree;
	const {weights, slice} = installedParameters(tree) ?? {};
	const what = `Linux ${release}, with ${weights} weights and a slice of ${slice} ticks`;
	console.log(
		isNew
			? `${folder} has the starter on ${what}.`
			: `The starter is in ${folder} already: ${what}. Nothing was changed.`,
	);
	console.log(
		`Open ${path.join(folder, line.classFile)}, and leave this running:\n\n  aufair check ${quote(folder)} --watch`,
	);
	if (line.buildable && !(await planFirstBuild(options.out, folder))) {
		console.log(
			`\n${options.out} has another kernel. Before you test yours, run: aufair build --source ${quote(folder)}`,
		);
	}

	return exitStatus.success;
}
