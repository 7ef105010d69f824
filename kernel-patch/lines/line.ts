import type {Hooks} from '../edits/hook.js';
import type {Parameters} from '../parameters.js';

/** All that differs between kernel lines. */
export type Line = {
	/** The start of every release of the line, such as `6.12`. */
	name: string;
	/** The lowest policy number that the line leaves free, and the default. */
	policy: number;
	/** Whether today's compilers build it as it is. If not, its users build it by hand. */
	buildable: boolean;
	/** The class's source file. A tree that has it has AUFAIR. */
	classFile: string;
	/** The header that defines AUFAIR_NB_WEIGHTS and AUFAIR_SLICE_TICKS. */
	entityFile: string;
	/** The header that defines SCHED_AUFAIR. */
	policyFile: string;
	/** New files, by path. */
	files: (parameters: Parameters) => Record<string, string>;
	/** Edits of existing files, by path. */
	hooks: (parameters: Parameters) => Hooks;
};
