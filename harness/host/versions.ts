import type {Architecture} from '../../qemu/architectures/architecture.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';

/** The newest releases on which `npm run matrix` has passed. */
export const newestTried = {QEMU: '11.1', 'Node.js': '26', npm: '12'} as const;

export type Tool = keyof typeof newestTried;

/** Resolves to nothing if the program is missing, or prints no version. */
export const versionOf = async (program: string, env: Record<string, string> = {}): Promise<string | undefined> => {
	const answer = await runProgram(program, ['--version'], {env, stdin: 'ignore'}, lookupLimits).catch(
		() => undefined,
	);
	return /\d+\.\d+\.\d+/.exec(answer?.stdout ?? '')?.[0];
};

/** Asks each tool for its version, and omits those that are missing or print none. */
export const installedVersions = async (
	{qemu}: Architecture,
	env: Record<string, string> = {},
): Promise<Array<[Tool, string]>> => {
	const programs: Array<[Tool, string]> = [
		['QEMU', qemu.program],
		['Node.js', 'node'],
		['npm', 'npm'],
	];
	const ask = async ([tool, program]: [Tool, string]): Promise<Array<[Tool, string]>> => {
		const version = await versionOf(program, env);
		return version === undefined ? [] : [[tool, version]];
	};

	return (await Promise.all(programs.map(ask))).flat();
};

/** A later point release of a version that was tried does not count as newer. */
export const isNewerThanTried = (tool: Tool, version: string): boolean => {
	const tried = newestTried[tool];
	const release = version.split('.').slice(0, tried.split('.').length).join('.');
	return release.localeCompare(tried, 'en', {numeric: true}) > 0;
};
