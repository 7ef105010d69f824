import {appendFileSync, writeFileSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {join} from 'shlex';
import {$} from 'zx/core';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {freeBytesIn} from '../../qemu/disk-space.js';
import {watchChild} from '../../qemu/processes/subprocess.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {BuildError, explain} from '../errors.js';
import type {Listener} from '../events.js';
import {displayPath} from '../host/paths.js';
import {toolPrefix} from '../host/requirements.js';
import {fastCompileFlags, hugePageHeap} from './compiler-flags.js';

export type Kbuild = {
	/** kbuild's output folder (O=), which holds .config. */
	objects: string;
	make: (targets: string[]) => Promise<void>;
};

export type KbuildSettings = {
	tree: string;
	architecture: Architecture;
	log: string;
	makeArguments: string[];
	listener: Listener;
};

/** With O= directly below the tree, kbuild uses relative paths, so both can be moved or restored from a cache. */
export const objectsFolder = 'aufair-objects';

// With more jobs than cores, compilers evict each other's caches, which costs more than make's idle moments.
const jobs = os.availableParallelism();

/** Whether the user has named the tools for a cross-build, in make's arguments or in the environment. */
export const hasOwnToolchain = (args: string[]): boolean =>
	['CROSS_COMPILE', 'LLVM'].some(name => process.env[name] || args.some(arg => arg.startsWith(`${name}=`)));

export const makeCommand = (tree: string, architecture: Architecture, args: string[]): string[] => [
	'make',
	'-C',
	tree,
	`O=${objectsFolder}`,
	`ARCH=${architecture.name}`,
	...(toolPrefix(architecture) && !hasOwnToolchain(args) ? [`CROSS_COMPILE=${toolPrefix(architecture)}`] : []),
	`-j${jobs}`,
	fastCompileFlags,
	...args,
];

export const makeEnvironment = {KBUILD_BUILD_USER: 'aufair', KBUILD_BUILD_HOST: 'aufair', ...hugePageHeap};

export const createKbuild = ({tree, architecture, log, makeArguments, listener}: KbuildSettings): Kbuild => {
	writeFileSync(log, '');
	return {
		objects: path.join(tree, objectsFolder),
		async make(targets) {
			const command = makeCommand(tree, architecture, [...makeArguments, ...targets]);
			// make passes SIGTERM on to its jobs and deletes what they left half-written.
			const running = $({
				env: environment(),
				nothrow: true,
				quiet: true,
				stdio: ['ignore', 'pipe', 'pipe'],
			})`exec ${withParentDeathSignal(command, 'TERM').flat()} 2>&1`;
			const ended = watchChild('make', running.pid, running);
			// A rejection is reported below, once the output has ended.
			ended.catch(() => undefined);
			let compiled = 0;
			let logError: Error | undefined;
			for await (const line of running) {
				try {
					appendFileSync(log, `${line}\n`);
				} catch (error) {
					logError = error as Error;
				}

				const step = /^ {2}([A-Z]+) +(\S+)/.exec(line);
				compiled += step?.[1] === 'CC' ? 1 : 0;
				if (step) {
					listener({type: 'progress', detail: `${compiled} files compiled, at ${step[2]}`});
				}
			}

			const {exitCode, stdout} = await ended;
			if (exitCode !== 0) {
				const where = logError
					? `The log could not be written: ${logError.message}`
					: `The whole log is in ${displayPath(log)}`;
				const cause = `The kernel did not build.${spaceHint(tree)}`;
				throw new BuildError(`${explain(cause, join(command), firstError(stdout))}\n\n${where}`);
			}
		},
	};
};

/** Extracts the part of make's output that explains a failure. */
export const firstError = (output: string): string => {
	const lines = output
		.trimEnd()
		.split('\n')
		.filter(line => !/^ {2}[A-Z]+ +\S+$|Entering directory|Leaving directory/.test(line));
	const first = lines.findIndex(line => /\berror:|\*\*\*|undefined reference|No space left/i.test(line));
	return (first === -1 ? lines.slice(-20) : lines.slice(Math.max(0, first - 3), first + 20)).join('\n');
};

// Not every tool says why its write failed, and make has since deleted what was half-written.
const spaceHint = (tree: string): string =>
	freeBytesIn(tree) < 32e6 ? ` There is next to no space left on the disk of ${displayPath(tree)}.` : '';

// An outer make, as in `make test`, must not pass its flags or its job server on.
const environment = (): NodeJS.ProcessEnv => ({
	...makeEnvironment,
	...Object.fromEntries(
		Object.entries(process.env).filter(
			([name]) => !/^(MAKEFLAGS|MFLAGS|MAKELEVEL|KBUILD_OUTPUT|KCONFIG_CONFIG)$/.test(name),
		),
	),
});
