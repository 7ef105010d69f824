import type {Parameters} from '../../kernel-patch/parameters.js';

/** Who had the CPU, as a test's tasks logged it. */
export type Timeline = {
	/** Without a clock, a turn is one long. */
	unit: 'ns' | 'turns';
	/** By task. */
	names: string[];
	turns: Array<[task: number, start: number, end: number]>;
	/** The index of the turn that shows the failure. */
	marked?: number;
};

/** The likely reason for a failure. Failures with the same `id` have the same. */
export type Cause = {
	id: string;
	rule: string;
	text: string;
	/** The starts of other causes' ids. If a run finds one of those, this is only its symptom. */
	symptomOf?: string[];
};

/** What a test leaves for the report. */
export type Evidence = {
	/** Measured figures, as sentences. */
	notes: string[];
	/** The order in which tasks, numbered from 0, had their turns. */
	turns?: {tasks: number; order: number[]};
	/** A trace, relative to the results folder. */
	trace?: string;
	/** Which of the answers that the exercise allows this kernel gives, by topic. */
	readings?: Record<string, string>;
	/** What is odd, but not against the exercise. */
	remarks?: string[];
	/** Of a failed test. */
	timeline?: Timeline;
};

export type Verdict = Evidence & {
	title: string;
	rule: string;
	status: 'passed' | 'failed' | 'skipped';
	/** Why it failed or was skipped. */
	message?: string;
	cause?: Cause;
	/** Of a failed test: runs it again, alone and with its seed. */
	command?: string;
	/** Of a failed test: the run was over ssh, so that command may or may not show the failure again. */
	ssh?: true;
	/** It counts as failed, but the run ended or gave up before it. */
	notRun?: true;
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
	kernel: {image: string; release: string; architecture?: string; sha256: string};
	configuration: Parameters & {
		hz: number | undefined;
		/** Of an image that aufair built. */
		kernelOptions: string[] | undefined;
	};
	/** What ended the run early. */
	abort: string | undefined;
	/** Those of all tests. */
	readings?: Evidence['readings'];
	tests: Verdict[];
};
