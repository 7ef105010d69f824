import {allLines} from '../../kernel-patch/lines/index.js';
import {defaults} from '../../kernel-patch/parameters.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {architectureNamed} from '../host/architecture.js';
import {digest} from '../host/files.js';
import type {BuildRequest} from './build-record.js';
import type {Source} from './source.js';
import type {RequestedOptions} from './requested-options.js';
import {compilerOf, kbuildVariables} from './toolchain.js';

/** Computes a digest of all inputs of a build. While it stays the same, make need not run. */
export const fingerprintOf = async (
	request: BuildRequest,
	source: Source,
	requested: RequestedOptions,
	overrideName = '',
): Promise<string> => {
	const compiler = compilerOf(request.makeArguments, architectureNamed(request.arch));
	const {stdout: compilerVersion} = await runProgram(
		compiler,
		['--version'],
		{shell: true, reject: false},
		lookupLimits,
	);
	const templates = (await allLines()).map(line => [
		line.options,
		[line, line.starter].map(({files, hooks}) => {
			const texts = files({...defaults, ...line});
			const later = Object.values(texts).map(text => line.laterReleases?.fit(text, true));
			return [texts, later, hooks({...defaults, ...line})];
		}),
	]);
	const flags = Object.entries(kbuildVariables()).sort();
	return digest(
		JSON.stringify([request, source.identity, [...requested.all], compilerVersion, templates, flags]),
		overrideName,
	);
};
