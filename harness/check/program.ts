import type {Parameters} from '../../kernel-patch/parameters.js';
import type {Confined, ToolResult} from '../host/sandbox/index.js';

/** The compiled solution, and the way to run it, or a tool that reads it, in the sandbox. */
export type Program = {
	/** c/protocol.h explains these two programs. */
	driver: string;
	player: string;
	parameters: Parameters;
	/** The student's own files, by the names that the debug information has. */
	files: string[];
	/** What gcc has to say about them. */
	warnings: string[];
	/** Whether a run has been stuck in an empty loop. Later ones are then given less time. */
	hasHung: boolean;
	run: (command: string[], options?: Pick<Confined, 'env' | 'input'>) => Promise<ToolResult>;
};
