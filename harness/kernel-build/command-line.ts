import {join} from 'shlex';
import {defaultOut, displayPath} from '../host/paths.js';
import type {BuildRequest} from './build-record.js';

/** Returns the `aufair build` command line for a request, ready to paste. */
export const buildCommand = (out: string, request: BuildRequest): string => {
	const {source, linux, arch, configs, makeArguments, weights, slice, policy} = request;
	const options = {
		out: out === defaultOut ? undefined : out,
		source: source && displayPath(source),
		linux,
		arch,
		weights,
		slice,
		policy,
	};
	return join([
		'aufair',
		'build',
		...Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, `${value}`])),
		...(['starter', 'debug'] as const).filter(flag => request[flag]).map(flag => `--${flag}`),
		...configs.flatMap(file => ['--config', displayPath(file)]),
		...(makeArguments.length > 0 ? ['--', ...makeArguments] : []),
	]);
};
