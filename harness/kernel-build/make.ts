/** Runs make on a patched copy of the kernel, on the host or in the sandbox. */
import os from 'node:os';
import path from 'node:path';
import {$} from 'zx/core';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {runProgram, watchChild} from '../../qemu/processes/subprocess.js';
import type {Listener} from '../events.js';
import {inherited, toolPaths} from '../host/environment.js';
import {toolPrefix} from '../host/requirements.js';
import {runInSandbox, type Confined, type Sandbox} from '../host/sandbox/index.js';
import {compileFlags, hugePageHeap} from './compiler-flags.js';
import {trackProgress} from './progress.js';
import {hasOwnToolchain} from './toolchain.js';

/** With O= directly below the tree, kbuild uses relative paths, so both can be moved or restored from a cache. */
export const objectsFolder = 'aufair-objects';

/** `source` is the folder that the tree links to. */
type Confinement = {sandbox: Sandbox; source: string} & Pick<Confined, 'signal' | 'limits'>;

type OnLine = (line: string) => void;

export type MakeSettings = {
	tree: string;
	architecture: Architecture;
	/** The variables that make gets besides aufair's own. */
	env?: Record<string, string>;
	/** This is set if the Makefiles may be someone else's. */
	confined?: Confinement;
	onLine?: OnLine;
	listener: Listener;
};

type Outcome = {failed: boolean; output: string};

export const runMake = async (settings: MakeSettings, args: string[]): Promise<Outcome & {command: string[]}> => {
	const {tree, architecture, confined, listener} = settings;
	const command = makeCommand(tree, architecture, args);
	const run = async (words: string[], onLine: OnLine): Promise<Outcome> =>
		confined === undefined ? onHost(settings, words, onLine) : inSandbox({...settings, confined}, words, onLine);
	const dryRun = async (): Promise<string> =>
		(await run([...command, '--dry-run', '--keep-going'], () => undefined)).output;
	const progress = trackProgress(dryRun, listener);
	const outcome = await run(command, line => {
		settings.onLine?.(line);
		progress.onLine(line);
	}).finally(progress.close);
	if (confined !== undefined) {
		// These files are later read outside the sandbox, where a symbolic link could lead anywhere.
		await runProgram('find', [path.join(tree, objectsFolder), '!', '-type', 'f', '!', '-type', 'd', '-delete']);
	}

	return {...outcome, command};
};

// With more jobs than cores, compilers evict each other's caches, which costs more than make's idle moments.
const jobs = os.availableParallelism();

const makeCommand = (tree: string, architecture: Architecture, args: string[]): string[] => [
	'make',
	'-C',
	tree,
	`O=${objectsFolder}`,
	`ARCH=${architecture.name}`,
	...(toolPrefix(architecture) && !hasOwnToolchain(args) ? [`CROSS_COMPILE=${toolPrefix(architecture)}`] : []),
	`-j${jobs}`,
	compileFlags,
	...args,
];

const ownVariables = {KBUILD_BUILD_USER: 'aufair', KBUILD_BUILD_HOST: 'aufair', ...hugePageHeap};

/** What a compiler's cache and pkg-config need. Any other variable might be one of the many that kbuild reacts to. */
const forHostTools = /^(HOME|XDG_CACHE_HOME|PKG_CONFIG_PATH|(S?CCACHE|DISTCC|ICECC)_\w+)$/;

const onHost = async ({tree, env}: MakeSettings, command: string[], onLine: OnLine): Promise<Outcome> => {
	// make passes SIGTERM on to its jobs and deletes what they left half-written.
	const running = $({
		env: {
			...toolPaths(),
			...inherited(forHostTools),
			TMPDIR: path.join(tree, objectsFolder),
			...ownVariables,
			...env,
		},
		nothrow: true,
		quiet: true,
		stdio: ['ignore', 'pipe', 'pipe'],
	})`exec ${withParentDeathSignal(command, 'TERM').flat()} 2>&1`;
	const ended = watchChild('make', running.pid, running);
	// A rejection is reported below, once the output has ended.
	ended.catch(() => undefined);
	for await (const line of running) {
		onLine(line);
	}

	const {exitCode, stdout} = await ended;
	return {failed: exitCode !== 0, output: stdout};
};

const inSandbox = async (
	{tree, env, confined: {sandbox, source, ...options}}: MakeSettings & {confined: Confinement},
	command: string[],
	onLine: OnLine,
): Promise<Outcome> => {
	const {failed, all} = await runInSandbox(sandbox, command, {
		readable: [source, tree],
		writable: path.join(tree, objectsFolder),
		env: {...ownVariables, ...env},
		onLine,
		...options,
	});
	return {failed, output: all};
};
