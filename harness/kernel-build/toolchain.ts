/** The user's choice of the kernel's compiler, in make's arguments or in the environment. */
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import {inherited} from '../host/environment.js';
import {toolPrefix} from '../host/requirements.js';

/** The variables that kbuild's manual offers for the environment. No other reaches make from there. */
export const kbuildVariables = (): Record<string, string> =>
	inherited(/^(CROSS_COMPILE|LLVM(_IAS)?|K(C|CPP|A)FLAGS|HOST(C|LD)FLAGS|KBUILD_BUILD_\w+)$/);

const argumentFor = (name: string, args: string[]): string | undefined =>
	args.findLast(argument => argument.startsWith(`${name}=`))?.slice(`${name}=`.length);

const settingOf = (name: string, args: string[]): string | undefined =>
	(argumentFor(name, args) ?? process.env[name]) || undefined;

/** Whether the user has named the tools for a cross-build. */
export const hasOwnToolchain = (args: string[]): boolean =>
	['CROSS_COMPILE', 'LLVM'].some(name => settingOf(name, args) !== undefined);

/** kbuild ignores CC in the environment, so it becomes an argument. It is the host's, so a cross-build omits it. */
export const withCompilerOfEnvironment = (args: string[], architecture: Architecture): string[] =>
	process.env.CC && isNative(architecture) && argumentFor('CC', args) === undefined
		? [`CC=${process.env.CC}`, ...args]
		: args;

/** The shell command that kbuild compiles the kernel with. */
export const compilerOf = (args: string[], architecture: Architecture): string => {
	const llvm = settingOf('LLVM', args);
	const clang = llvm?.endsWith('/') ? `${llvm}clang` : `clang${llvm?.startsWith('-') ? llvm : ''}`;
	const gcc = `${settingOf('CROSS_COMPILE', args) ?? toolPrefix(architecture)}gcc`;
	return argumentFor('CC', args) ?? (llvm === undefined ? gcc : clang);
};
