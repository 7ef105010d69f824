import type {Hooks} from '../edits/hook.js';
import type {Parameters} from '../parameters.js';

/** What a patch adds to a tree. */
export type PatchContents = {
	/** Returns the contents of the new files, by path. */
	files: (parameters: Parameters) => Record<string, string>;
	/** Returns the edits of existing files, by path. */
	hooks: (parameters: Parameters) => Hooks;
};

/** Holds all that differs between kernel lines. Its own `files` and `hooks` are those of the whole class. */
export type Line = PatchContents & {
	/** The version prefix that all releases of the line share, such as `6.12`. */
	name: string;
	/** The lowest policy number that the line leaves free, which is also the default. */
	policy: number;
	/** Whether current compilers build the line unmodified. If not, its users build it by hand. */
	buildable: boolean;
	/** The config options that the default kernel of `aufair build` needs on this line only. */
	options: Record<string, string>;
	/** The path of the class's source file. A tree that has this file counts as patched. */
	classFile: string;
	/** The file of the class's operations, which that file includes. */
	operationsFile: string;
	/** The header that defines AUFAIR_NB_WEIGHTS and AUFAIR_SLICE_TICKS. */
	entityFile: string;
	/** The header that defines struct aufair_rq. */
	runqueueFile: string;
	/** The header that defines SCHED_AUFAIR. */
	policyFile: string;
	/** What a tree has after the first patch of the series, after the first two, and so on up to the whole class. */
	series: PatchContents[];
	/** The first patch of the series, with the exercise's eight functions left to write. */
	starter: PatchContents;
	/** The class's file in the starter of earlier releases, on which stored hand-ins were written. */
	releasedStarter: string;
	/** This is set where stable releases have changed an interface. */
	laterReleases?: {
		include: (treeFiles: ReadonlyMap<string, string>) => boolean;
		/** Rewrites a new file for the later releases or the earlier ones, whichever it was written for. */
		fit: (text: string, isLater: boolean) => string;
	};
	/** C for the host that stands in for the line's struct sched_class, and for the way its core calls a class. */
	coreStandIn: string;
};

export const contentsOf = (line: Line, starter = false): PatchContents => (starter ? line.starter : line);
