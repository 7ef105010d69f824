/** Chooses the guest's tests that still add to what the check has found. Each pattern is for their titles. */
import type {Findings} from './judgement.js';

/** To the starter's functions, all blocking calls are alike. So one of them stands for all, in every score. */
export const withOneBlockingCall = '^(?!T2: (?!futex))';

/**
 * The check has judged the order and length of turns exactly. These tests show that the code also works in a real
 * kernel: under each call of the core, on two CPUs, and with many tasks. Each rule that gives points has one.
 */
const inRealKernel = [
	'^(Operations|S2|S4|R1|R3):',
	'on two CPUs at once',
	'^T1: (1|3) endless',
	'^T2: futex: 120 blocking tasks and',
	'^T3: each of 3',
	'^R7: AUFAIR tasks that wake',
	'^R8: a child',
	'^T4: .*timer',
];

export const isRight = ({functions}: Pick<Findings, 'functions'>): boolean =>
	functions?.every(({status}) => status === 'right' || status === 'unneeded') ?? false;

/** Returns the suite's `match` for each run. One that passes makes the next needless, and the last one counts. */
export const guestRunsAfter = ({functions}: Pick<Findings, 'functions'>, isClassFileOnly: boolean): string[][] => {
	if (functions === undefined) {
		return [[]];
	}

	return [...(isClassFileOnly && isRight({functions}) ? [inRealKernel] : []), [withOneBlockingCall]];
};
