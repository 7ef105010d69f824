/** Proves by doing that this host can do a part of aufair's work. A probe that fails names the cause and its cure. */
import fs from 'node:fs';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import {elfMachineOf} from '../../qemu/image/elf.js';
import {addressSpaceAdvice} from '../../qemu/processes/address-space.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {HostError} from '../errors.js';
import {toolEnvironment} from './environment.js';
import {folderProblem, withProgramFolder, withScratchFolder} from './folders.js';
import {cacheAdvice, cachePath, displayPath} from './paths.js';
import {findTool} from './requirements.js';
import {runInSandbox, type Sandbox} from './sandbox/index.js';

const program = '#include <stdio.h>\nint main(void) { return puts("") < 0; }\n';
const compileStdin = ['-x', 'c', '-', '-o'];

/** A kernel's source has links, so `forSources` asks for those too. */
export const proveCache = (forSources: boolean): void => {
	const problem = folderProblem(cachePath(), forSources ? ['links'] : []);
	if (problem !== undefined) {
		const origin = process.env.XDG_CACHE_HOME ? '' : ', which lies below HOME,';
		throw new HostError(`The cache ${cachePath()}${origin} ${problem}. ${cacheAdvice}`);
	}
};

export const proveOutputFolder = (out: string): void => {
	const problem = folderProblem(out);
	if (problem !== undefined) {
		throw new HostError(`The output folder ${displayPath(out)} ${problem}. Choose another with --out.`);
	}
};

/** Compiles and runs a program as the check does. */
export const proveSanitizers = async (sandbox: Sandbox): Promise<void> =>
	withProgramFolder(async writable => {
		const file = path.join(writable, 'program');
		const command = ['gcc', '-fsanitize=address,undefined', '-no-pie', ...compileStdin, file];
		const compiled = await runInSandbox(sandbox, command, {writable, input: program});
		const where = sandbox === 'trusted' ? '' : ' in the sandbox';
		if (compiled.failed) {
			const advice = /asan|ubsan/.test(compiled.stderr)
				? "Install gcc's libasan and libubsan, which are packages of their own on Fedora."
				: toolAdvice('gcc');
			throw new HostError(`gcc cannot build a program with its sanitizers${where}.${quote(compiled)}${advice}`);
		}

		const ran = await runInSandbox(sandbox, [file], {writable, env: {ASAN_OPTIONS: 'detect_leaks=0'}});
		if (ran.failed) {
			const advice = addressSpaceAdvice()
				? `The address sanitizer reserves terabytes of addresses. ${addressSpaceAdvice()}`
				: "LD_LIBRARY_PATH must lead to gcc's libasan, and an old gcc needs: sudo sysctl vm.mmap_rnd_bits=28";
			throw new HostError(`A program with gcc's sanitizers does not run${where}.${quote(ran)}${advice}`);
		}
	});

/** Tries the tools that build a kernel. `compiler` is a shell command. */
export const proveBuildTools = async (architecture: Architecture, compiler: string): Promise<void> =>
	withScratchFolder(async folder => {
		const object = path.join(folder, 'kernel.o');
		const linked = await run('gcc', [...compileStdin, path.join(folder, 'host'), '-lelf'], folder, program);
		if (linked.failed) {
			throw new HostError(`gcc cannot build kbuild's tools, with libelf.${quote(linked)}${toolAdvice('gcc')}`);
		}

		const set = ['CC', 'CROSS_COMPILE', 'LLVM'].filter(name => process.env[name]);
		const advice = set.map(
			name => `The environment has ${name}=${process.env[name]}; unset it if it is not meant.`,
		);
		const compiled = await run('sh', ['-c', `${compiler} -c -x c /dev/null -o "$1"`, 'sh', object], folder);
		if (compiled.failed) {
			const cure = advice.join('\n') || toolAdvice(compiler);
			throw new HostError(`The kernel's compiler, ${compiler}, does not work.${quote(compiled)}${cure}`);
		}

		// For a cross-build, it may be kbuild's flags that choose the architecture.
		const machine = fs.existsSync(object) ? elfMachineOf(fs.readFileSync(object)) : undefined;
		if (isNative(architecture) && !architecture.elfMachines.includes(machine ?? 0)) {
			throw new HostError([`${compiler} does not compile for ${architecture.name}.`, ...advice].join('\n'));
		}
	});

/** Tries the tools that make a guest. */
export const proveBootTools = async (architecture: Architecture): Promise<void> =>
	withScratchFolder(async folder => {
		const board = architecture.hardware({release: '6', cpus: 1, clock: 'real'});
		const idleMachine = ['-nodefaults', '-display', 'none', ...board, '-accel', 'tcg', '-m', '256', '-S'];
		const network = ['-netdev', 'user,id=net,restrict=on', '-device', 'virtio-net-pci,netdev=net,romfile='];
		await tryTool(architecture.qemu.program, [...idleMachine, ...network, '-monitor', 'stdio'], folder, 'quit\n');
		if (isNative(architecture)) {
			await tryTool('musl-gcc', ['-static', ...compileStdin, path.join(folder, 'guest')], folder, program);
			await tryTool('busybox', ['sh', '-c', 'true'], folder);
			await tryTool('dropbear', ['-V'], folder);
		}
	});

type Outcome = {failed: boolean; stderr: string; shortMessage?: string};

const run = async (name: string, args: string[], folder: string, input = ''): Promise<Outcome> => {
	const options = {input, env: toolEnvironment(folder), extendEnv: false, reject: false} as const;
	return runProgram(findTool(name) ?? name, args, options, lookupLimits);
};

const tryTool = async (name: string, args: string[], folder: string, input?: string): Promise<void> => {
	const outcome = await run(name, args, folder, input);
	if (outcome.failed) {
		throw new HostError(`${name} does not work.${quote(outcome)}${toolAdvice(name)}`);
	}
};

const quote = ({stderr, shortMessage = ''}: Outcome): string =>
	`\n${(stderr.trim() || shortMessage)
		.split('\n', 4)
		.map(line => `  ${line}`)
		.join('\n')}\n`;

const toolAdvice = (name: string): string =>
	addressSpaceAdvice() ||
	`It is ${findTool(name) ?? 'not on PATH'}. Install it again, or put one that works first on PATH.`;
