import {build, type BuildOptions} from '../kernel-build/index.js';
import {startedTreeOf} from '../kernel-build/started-tree.js';
import {InputError} from '../errors.js';
import {displayPath} from '../host/paths.js';
import {withDisplay} from './display.js';
import {exitStatus} from '../status.js';

export default async function buildCommand(
	{config, ...options}: BuildOptions & {config?: string[]; out: string},
	makeArguments: string[],
): Promise<number> {
	const stray = makeArguments.find(
		(argument, index) => !/^(-|\w+[:+]?=)/.test(argument) && !/^-\w$/.test(makeArguments[index - 1] ?? ''),
	);
	if (stray !== undefined) {
		throw new InputError(
			`Arguments for make are NAME=value or options, not "${stray}". A kernel tree goes after --source.`,
		);
	}

	// A student who leaves out --source does not mean the shipped answer.
	const source = options.source ?? (options.starter ? undefined : await startedTreeOf(options.out));
	const {image, release, rebuilt} = await withDisplay(async ({listener}) =>
		build({...options, source, configs: config, makeArguments, listener}),
	);
	console.log(`${displayPath(image)} is ${rebuilt ? 'ready' : 'up to date'} (Linux ${release}).`);
	return exitStatus.success;
}
