import fs from 'node:fs';
import path from 'node:path';
import {librariesOf} from '../../../qemu/initramfs/libraries.js';
import {lookupLimits, runProgram} from '../../../qemu/processes/subprocess.js';
import {toolEnvironment, toolPaths} from '../environment.js';
import {findTool, toolsNamed} from '../requirements.js';
import {isInSystem} from './mounts.js';

const otherTools = ['cc', 'as', 'ld', 'ar', 'nm', 'objcopy', 'addr2line', 'make'];

/**
 * Lists the files and folders that a compiler's command needs, by asking the compiler. The folders on PATH are no part
 * of it, because they may be the user's own.
 */
export const toolchainOf = async (compiler: string): Promise<string[]> => {
	const {stderr} = await runProgram(
		`${compiler} -v -E -x c /dev/null`,
		[],
		{shell: true, env: toolEnvironment('/tmp'), extendEnv: false, stdin: 'ignore', reject: false},
		lookupLimits,
	);
	const all = (pattern: RegExp): string[] => [...stderr.matchAll(pattern)].map(([, value = '']) => value);
	const drivers = all(/^COLLECT_GCC=(.+)/gm).flatMap(name => findTool(name) ?? []);
	const folders = [
		...drivers.map(driver => path.dirname(fs.realpathSync(driver))),
		...all(/^(?:COMPILER_PATH|LIBRARY_PATH)=(.+)/gm).flatMap(list => list.split(':')),
		// The folders that are searched for headers
		...all(/^ (\/.*)/gm).filter(line => fs.existsSync(line)),
	];
	// A wrapper such as ccache calls the next program of its name on PATH.
	const onPath = [...compiler.split(' '), ...otherTools].flatMap(name => toolsNamed(name));
	const programs = [...onPath, ...drivers, ...all(/^ "?(\/.*\/cc1)"? /gm)];
	const own = programs.filter(program => !isInSystem(fs.realpathSync(program)));
	const libraries = own.length === 0 ? [] : (await librariesOf(own, toolPaths())).found;
	return [...folders, ...programs, ...libraries];
};
