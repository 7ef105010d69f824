import type {Parameters} from '../../kernel-patch/parameters.js';

export type Selection = {
	/** Only the tests of the R, S and T rules. */
	rules: boolean;
	/** Regular expressions, of which a title must match one. */
	match: string[];
};

/** What a run of the suite is asked to do. */
export type Settings = Selection & {
	image: string;
	parameters: Parameters;
	append: string;
	/** More for QEMU's command line. */
	qemu: string[];
	/** Whether the one-CPU tests go over ssh too, and so have no seed. */
	ssh: boolean;
	repeat: number;
	/** Of the one-CPU machine and the stress test. Each further round has the next. */
	seed: number;
	/** The stress test's length in seconds. */
	stress: number;
	/** Paths as the user would type them. */
	shown: {image: string; out: string};
	/** Titles to run before the others, in this order. */
	first?: string[];
	/** How many tests may run at once. By default, one for each core. */
	concurrency?: number;
	/** The folder for traces and the console log. */
	results: string;
};
