import {allLines} from '../../kernel-patch/lines/index.js';
import {defaults} from '../../kernel-patch/parameters.js';
import {quick, runProgram} from '../../qemu/subprocess.js';
import {architectureNamed} from '../system/architecture.js';
import {digest} from '../system/files.js';
import {toolPrefix} from '../system/requirements.js';
import type {BuildRequest} from './record.js';
import type {Source} from './source.js';
import type {Wishes} from './wishes.js';

/** Changes whenever an input of the build does. While it stays the same, make need not run. */
export const fingerprintOf = async (
	request: BuildRequest,
	source: Source,
	wishes: Wishes,
	variant = '',
): Promise<string> => {
	const compiler =
		request.makeArguments.findLast(argument => argument.startsWith('CC='))?.slice('CC='.length) ??
		`${toolPrefix(architectureNamed(request.arch))}gcc`;
	const {stdout: compilerVersion} = await runProgram(compiler, ['--version'], {shell: true, reject: false}, quick);
	const templates = (await allLines()).map(line => [
		line.options,
		[line, line.starter].map(({files, hooks}) => [files({...defaults, ...line}), hooks({...defaults, ...line})]),
	]);
	const flags = ['KCFLAGS', 'KCPPFLAGS', 'KAFLAGS', 'LLVM', 'CROSS_COMPILE'].map(name => process.env[name]);
	return digest(
		JSON.stringify([request, source.identity, [...wishes.all], compilerVersion, templates, flags]),
		variant,
	);
};
