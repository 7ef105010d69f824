import type {Confined, ToolResult} from '../host/sandbox/index.js';

/** The compiled solution, and the way to run it, or a tool that reads it, in the sandbox. */
export type Program = {
	file: string;
	run: (command: string[], options?: Pick<Confined, 'env' | 'input'>) => Promise<ToolResult>;
};
