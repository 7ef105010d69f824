import {spawnSync} from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import {execa} from 'execa';
import {freeBytesIn} from '../../qemu/disk-space.js';
import {mebibyte} from '../../kernel-patch/source/limits.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {lookupLimits, runProgram, watchChild, type Limits} from '../../qemu/processes/subprocess.js';
import type {Confinement, ToolOptions, ToolResult} from '../check/tools.js';
import {reservedBytes} from './disk-space.js';

/** The folders that a sandbox must hide even among the system's files, or `trusted` for no sandbox. */
export type Sandbox = string[] | 'trusted';

export type Confined = ToolOptions & {
	readable: string[];
	/** The one folder that the command can write. It also serves for temporary files. */
	writable: string;
	signal: AbortSignal;
	/** In bytes, for all of the command's processes together. */
	limits?: {memory: number; disk: number};
};

const defaultLimits = {
	memory: Math.min(os.totalmem(), (3072 + 512 * os.availableParallelism()) * mebibyte),
	disk: 4096 * mebibyte,
};

/**
 * Runs a command that a submission controls. It has no network, and sees only the system's programs and the given
 * folders. Rejects with `NoAnswer` if it takes too much memory or disk, or does nothing for a minute.
 */
export const runInSandbox = async (
	sandbox: Sandbox,
	command: string[],
	{readable, writable, signal, env, input, limits = defaultLimits}: Confined,
): Promise<ToolResult & {all: string}> => {
	const prefix = sandbox === 'trusted' ? [] : sandboxCommand(readable, [writable], sandbox);
	const child = execa(...withParentDeathSignal([...prefix, ...command], 'TERM'), {
		env: {PATH: process.env.PATH, LC_ALL: 'C', TMPDIR: writable, ...env},
		extendEnv: false,
		input: input ?? '',
		all: true,
		maxBuffer: 64e6,
		stripFinalNewline: false,
		reject: false,
		cancelSignal: signal,
	});
	const {all = '', ...result} = await watchChild(command[0] ?? '', child.pid, child, {
		overuse: overuseOf(writable, limits),
	});
	signal.throwIfAborted();
	return {...result, all};
};

/** The sandbox as the check and the building of tests take it. */
export const confinementIn =
	(sandbox: Sandbox, signal: AbortSignal): Confinement =>
	folders =>
	async (command, options) =>
		runInSandbox(sandbox, command, {...folders, ...options, signal});

const overuseOf = (folder: string, {memory, disk}: typeof defaultLimits): Limits['overuse'] => {
	let polls = 0;
	return processes => {
		if (processes.reduce((total, {residentBytes}) => total + residentBytes, 0) > memory) {
			return `has used over ${Math.round(memory / mebibyte)} MiB of memory`;
		}

		if (freeBytesIn(folder) < reservedBytes) {
			return `has found the disk of ${folder} full`;
		}

		// Measuring a folder of objects takes a while, so it is done less often.
		return ++polls % 4 === 0 && bytesIn(folder) > disk ? `has written over ${disk / mebibyte} MiB` : undefined;
	};
};

const bytesIn = (folder: string): number =>
	1024 * Number.parseInt(spawnSync('du', ['-sk', folder], {encoding: 'utf8', timeout: 10_000}).stdout, 10);

const system = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/etc/alternatives', '/etc/ld.so.cache'];

// Each tmpfs is made read-only, because files there would take memory that no process accounts for.
const sandboxCommand = (readable: string[], writable: string[], hidden: string[]): string[] => {
	const covered = hidden.map(folder => fs.realpathSync(folder)).filter(folder => folder.startsWith('/usr/'));
	return [
		'bwrap',
		...'--unshare-all --die-with-parent --new-session --cap-drop ALL --proc /proc --dev /dev'.split(' '),
		...system.flatMap(folder => ['--ro-bind-try', folder, folder]),
		...covered.flatMap(folder =>
			fs.statSync(folder).isDirectory() ? ['--tmpfs', folder] : ['--ro-bind', '/dev/null', folder],
		),
		...readable.flatMap(folder => ['--ro-bind', folder, folder]),
		...writable.flatMap(folder => ['--bind', folder, folder]),
		...['/dev', ...covered, '/'].flatMap(folder => ['--remount-ro', folder]),
		...['--chdir', '/', '--'],
	];
};

const appArmorSetting = 'kernel.apparmor_restrict_unprivileged_userns';

/** Resolves to why no sandbox can start on this host and what to do about it, or to `undefined` if one can. */
export const sandboxProblem = async (
	settingFile = `/proc/sys/${appArmorSetting.replace('.', '/')}`,
): Promise<string | undefined> => {
	const [program = '', ...args] = sandboxCommand([], [], []);
	const {failed, code, stderr} = await runProgram(program, [...args, 'true'], {reject: false}, lookupLimits);
	if (!failed) {
		return undefined;
	}

	const why = 'Building it runs its Makefiles, and no sandbox can start here';
	if (code === 'ENOENT') {
		return `${why}. Install the package bubblewrap.`;
	}

	const isAppArmor = fs.existsSync(settingFile) && fs.readFileSync(settingFile, 'utf8').trim() === '1';
	const advice = isAppArmor
		? `AppArmor forbids it. To allow it until the next boot, run: sudo sysctl ${appArmorSetting}=0`
		: 'If you trust it, add --trust.';
	return `${why} (${stderr.split('\n')[0]}). ${advice}`;
};
