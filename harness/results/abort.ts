import type {Verdict} from './results.js';

export const wholeRun = {rule: 'Run', title: 'Run: it comes to an orderly end'};

/** A run that aborts has failed, also for whoever counts only verdicts. So it may need one more. */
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
