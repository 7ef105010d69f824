import type {Parameters} from '../../kernel-patch/parameters.js';

/** What a test leaves for the report. */
export type Evidence = {
	/** Measured figures, as sentences. */
	notes: string[];
	/** The order in which tasks, numbered from 0, had their turns. */
	turns?: {tasks: number; order: number[]};
	/** A trace, relative to the results folder. */
	trace?: string;
};

export type Verdict = Evidence & {
	title: string;
	rule: string;
	status: 'passed' | 'failed' | 'skipped';
	/** Why it failed or was skipped. */
	message?: string;
	seconds: number;
};

/** results.json. docs/results.md describes it for users. */
export type Results = {
	format: 'aufair-results';
	version: 1;
	/** Repeats the run. */
	command: string;
	started: string;
	seconds: number;
	kernel: {image: string; release: string; sha256: string};
	configuration: Parameters & {
		hz: number | undefined;
		/** Of an image that aufair built. */
		kernelOptions: string[] | undefined;
	};
	/** What ended the run early. */
	abort: string | undefined;
	tests: Verdict[];
};
