/** The one place where someone else's code is compiled or run on the host. */
import fs from 'node:fs';
import {createInterface} from 'node:readline';
import {execa} from 'execa';
import {withParentDeathSignal} from '../../../qemu/processes/parent-death.js';
import {lookupLimits, runProgram, watchChild} from '../../../qemu/processes/subprocess.js';
import {HostError} from '../../errors.js';
import {toolEnvironment} from '../environment.js';
import {installAdvice} from '../packages.js';
import {findTool, requireTools, sandboxProgram} from '../requirements.js';
import {defaultLimits, overuseOf, type SandboxLimits} from './limits.js';
import {mountArguments, type View} from './mounts.js';
import {toolchainOf} from './toolchain.js';

/** `trusted` runs the same commands, with the same limits, directly on the host. */
export type Sandbox = Pick<View, 'toolchain' | 'hidden'> | 'trusted';

export type SandboxOptions = {
	/** The value of --trust. */
	trust?: boolean;
	hidden?: string[];
	/** The compiler's command, if it is not gcc. */
	compiler?: string;
};

export const isTrusted = ({trust}: SandboxOptions): boolean => trust === true || process.env.AUFAIR_TRUST === '1';

/** Rejects with a `HostError` if no sandbox can start, unless the user trusts the code. */
export const openSandbox = async (options: SandboxOptions = {}): Promise<Sandbox> => {
	requireTools('compile');
	if (isTrusted(options)) {
		return 'trusted';
	}

	const {hidden = [], compiler = 'gcc'} = options;
	const [problem, ...toolchains] = await Promise.all([
		sandboxProblem(),
		...[...new Set(['gcc', compiler])].map(async each => toolchainOf(each)),
	]);
	if (problem !== undefined) {
		const otherwise = 'To run code that you trust without it, add --trust or set AUFAIR_TRUST=1.';
		throw new HostError(`A solution's code runs only in the sandbox, which cannot start. ${problem}\n${otherwise}`);
	}

	return {toolchain: toolchains.flat(), hidden};
};

export type Confined = {
	/** Files and folders. */
	readable?: string[];
	/** The one folder that the command can write. It also serves for temporary files. */
	writable: string;
	cwd?: string;
	env?: Record<string, string>;
	input?: string;
	signal?: AbortSignal;
	limits?: SandboxLimits;
	/** Gets each line of the output as it comes. */
	onLine?: (line: string) => void;
};

/** The output keeps its final line end. `all` has both streams. */
export type ToolResult = {failed: boolean; stdout: string; stderr: string; all: string; shortMessage?: string};

/**
 * Runs a command that a solution controls. It has no network, and sees only the system's programs, the compiler and the
 * given paths. Rejects with `NoAnswer` if it takes too much memory or disk, or does nothing for a minute.
 */
export const runInSandbox = async (
	sandbox: Sandbox,
	command: string[],
	{readable = [], writable, cwd = '/', env, input = '', signal, limits = defaultLimits, onLine}: Confined,
): Promise<ToolResult> => {
	const prefix = sandbox === 'trusted' ? [] : bubblewrap({...sandbox, readable, writable: [writable], cwd});
	const child = execa(...withParentDeathSignal([...prefix, ...command], 'TERM'), {
		cwd,
		env: {...toolEnvironment(writable), ...env},
		extendEnv: false,
		input,
		all: true,
		maxBuffer: 64e6,
		stripFinalNewline: false,
		reject: false,
		cancelSignal: signal,
	});
	if (onLine !== undefined) {
		createInterface(child.all).on('line', onLine);
	}

	const result = await watchChild(command[0] ?? '', child.pid, child, {overuse: overuseOf(writable, limits)});
	signal?.throwIfAborted();
	return result;
};

const bubblewrap = (view: View): string[] => [
	sandboxProgram.name,
	...['--unshare-all', '--die-with-parent', '--new-session', '--cap-drop', 'ALL'],
	...mountArguments(view),
	'--',
];

const appArmorSetting = 'kernel.apparmor_restrict_unprivileged_userns';

/** Resolves to why no sandbox can start on this host and what to do about it, or to `undefined` if one can. */
export const sandboxProblem = async (
	settingFile = `/proc/sys/${appArmorSetting.replace('.', '/')}`,
): Promise<string | undefined> => {
	if (findTool(sandboxProgram.name) === undefined) {
		return `bubblewrap is not installed.\n\n${installAdvice([sandboxProgram])}\n`;
	}

	const [program = '', ...args] = bubblewrap({toolchain: [], hidden: [], readable: [], writable: [], cwd: '/'});
	const {failed, stderr} = await runProgram(program, [...args, '/bin/true'], {reject: false}, lookupLimits);
	if (!failed) {
		return undefined;
	}

	const isAppArmor = fs.existsSync(settingFile) && fs.readFileSync(settingFile, 'utf8').trim() === '1';
	const advice = isAppArmor
		? `AppArmor forbids it. To allow it until the next boot, run: sudo sysctl ${appArmorSetting}=0`
		: 'It needs user namespaces, which a container has only if it is started with --privileged.';
	return `bubblewrap says: ${stderr.split('\n')[0]}\n${advice}`;
};
