import type {Options} from 'execa';
import {runProgram} from '../../qemu/processes/subprocess.js';

export type ToolOptions = Pick<Options, 'extendEnv'> & {env?: Record<string, string>; input?: string};
export type ToolResult = {failed: boolean; stdout: string; stderr: string; shortMessage?: string};

/** Runs a program that reads or is the solution's code. Its output keeps the final line end. */
export type RunTool = (command: string[], options?: ToolOptions) => Promise<ToolResult>;

/** Gives the way to run tools that need only these folders, so that `aufair grade` can put them in its sandbox. */
export type Confinement = (folders: {readable: string[]; writable: string}) => RunTool;

/** The compiled solution, and the way to run it. */
export type Program = {file: string; run: RunTool};

export const unconfined: Confinement =
	() =>
	async ([program = '', ...args], options) =>
		runProgram(program, args, {...options, reject: false, stripFinalNewline: false});
