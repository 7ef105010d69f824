import type {Verdict} from './results.js';

export type Totals = Record<Verdict['status'], number>;

export const totalsOf = (verdicts: Array<Pick<Verdict, 'status'>>): Totals => {
	const count = (status: Verdict['status']): number => verdicts.filter(verdict => verdict.status === status).length;
	return {passed: count('passed'), failed: count('failed'), skipped: count('skipped')};
};

export const describeTotals = ({passed, failed, skipped}: Totals): string =>
	`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`;
