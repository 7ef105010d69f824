import type {Hooks} from '../edits/hook.js';
import type {Parameters} from '../parameters.js';

/** What a patch adds to a tree. */
export type PatchContents = {
	/** New files, by path. */
	files: (parameters: Parameters) => Record<string, string>;
	/** Edits of existing files, by path. */
	hooks: (parameters: Parameters) => Hooks;
};

/** All that differs between kernel lines. As an edition, it is the whole class. */
export type Line = PatchContents & {
	/** The start of every release of the line, such as `6.12`. */
	name: string;
	/** The lowest policy number that the line leaves free, and the default. */
	policy: number;
	/** Whether today's compilers build it as it is. If not, its users build it by hand. */
	buildable: boolean;
	/** What the default kernel of `aufair build` has on this line alone. */
	options: Record<string, string>;
	/** The class's source file. A tree that has it has AUFAIR. */
	classFile: string;
	/** The header that defines AUFAIR_NB_WEIGHTS and AUFAIR_SLICE_TICKS. */
	entityFile: string;
	/** The header that defines SCHED_AUFAIR. */
	policyFile: string;
	/** The exercise without its answer. Its paths are among those of the whole class. */
	starter: PatchContents;
};

export const contentsOf = (line: Line, starter = false): PatchContents => (starter ? line.starter : line);
