import type {Parameters} from '../../kernel-patch/parameters.js';

/** Which task had the CPU at which time, as the tasks of a test logged it. */
export type Timeline = {
	/** If the tasks logged no times, the unit is "turns" and each turn has length 1. */
	unit: 'ns' | 'turns';
	/** The tasks' labels, indexed by task number. */
	names: string[];
	turns: Array<[task: number, start: number, end: number]>;
	/** The index of the turn that shows the failure. */
	marked?: number;
};

/** The likely reason for a failure. Failures whose causes have the same `id` are reported together. */
export type Cause = {
	id: string;
	rule: string;
	text: string;
	/** Prefixes of other causes' ids. If a run finds one of those causes, this one is only a symptom of it. */
	symptomOf?: string[];
};

/** What a test records for the report. */
export type Evidence = {
	/** Measured figures, as sentences. */
	notes: string[];
	/**
	 * The order in which tasks, numbered from 0, had their turns. Of several samples this is the last, and `total`
	 * counts the turns of all.
	 */
	turns?: {tasks: number; order: number[]; total?: number};
	/** Rules that have no test of their own, and that this one checks too. */
	alsoChecks?: string[];
	/** The path of the test's trace, relative to the results folder. */
	trace?: string;
	/** For each topic that the exercise leaves open, the allowed behaviour that this kernel has. */
	readings?: Record<string, string>;
	/** Behaviour that is unusual, but that the exercise does not forbid. */
	remarks?: string[];
	/** The turns around the failure. Only a failed test has a timeline. */
	timeline?: Timeline;
};

export type Verdict = Evidence & {
	title: string;
	rule: string;
	status: 'passed' | 'failed' | 'skipped';
	/** Why the test failed or was skipped. */
	message?: string;
	cause?: Cause;
	/** The command that runs a failed test again, alone and with the same seed. */
	command?: string;
	/** Set if the test failed over ssh, where `command` may or may not reproduce the failure. */
	ssh?: true;
	/** Set if the run ended or gave up before this test. The test then counts as failed. */
	notRun?: true;
	/** Set if the guest was lost without a sign of a fault in its kernel, so that the host may be the cause. */
	inconclusive?: true;
	seconds: number;
};

/** The contents of results.json, which docs/results.md describes for users. */
export type Results = {
	format: 'aufair-results';
	version: 1;
	/** The command that repeats the run. */
	command: string;
	started: string;
	seconds: number;
	kernel: {image: string; release: string; architecture?: string; sha256: string};
	configuration: Parameters & {
		hz: number | undefined;
		/** The options in the kernel's .config. They are known only for an image that aufair built. */
		kernelOptions: string[] | undefined;
	};
	/** Why the run ended early, if it did. */
	abort: string | undefined;
	/** The readings of all tests, merged into one object. */
	readings?: Evidence['readings'];
	tests: Verdict[];
};
