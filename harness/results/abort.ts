import type {Verdict} from './results.js';

export const wholeRun = {rule: 'Run', title: 'Run: it comes to an orderly end'};

/**
 * An aborted run must look failed even to a reader that only counts verdicts. So if no test has failed, this adds a
 * failed verdict for the run as a whole.
 */
export const withAbort = (verdicts: Verdict[], abort: string | undefined): Verdict[] =>
	abort === undefined || verdicts.some(({status}) => status === 'failed')
		? verdicts
		: [...verdicts, {...wholeRun, status: 'failed', message: abort, seconds: 0, notes: []}];

export const notRun = (title: string, rule: string, message = 'No result: the run ended first.'): Verdict => ({
	title,
	rule,
	status: 'failed',
	notRun: true,
	message,
	seconds: 0,
	notes: [],
});
