import type {Parameters} from '../../kernel-patch/parameters.js';

export type Selection = {
	/** Whether to run only the tests of the exercise's rules, whose codes begin with R, S or T. */
	rules: boolean;
	/** Regular expressions, of which a title must match one. */
	match: string[];
};

/** What a run of the suite is asked to do. */
export type Settings = Selection & {
	image: string;
	parameters: Parameters;
	append: string;
	/** Extra arguments for QEMU. */
	qemu: string[];
	/** Whether the one-CPU tests go over ssh too, and so have no seed. */
	ssh: boolean;
	repeat: number;
	/** The seed of the one-CPU machine and of the stress test. Each further round adds one to it. */
	seed: number;
	/** The stress test's length in seconds. */
	stress: number;
	/** The paths as the user would type them, for commands that are printed. */
	shown: {image: string; out: string};
	/** Titles to run before the others, in this order. */
	first?: string[];
	/** How many tests may run at once. The default is one for each core of the host. */
	concurrency?: number;
	/** The folder for traces and the console log. */
	results: string;
};
