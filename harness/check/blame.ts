/** Finds the failures that may be shown. Each is one of the solution's own code, with nothing replaced. */
import {ownCode, type Mix} from './driver.js';
import {maskOf, type FunctionName} from './functions.js';
import type {Program} from './program.js';
import {shrink} from './shrink.js';
import {hasFailed, play, runCompletely, type CompleteRun, type Failure, type Outcome} from './trials.js';

/** Another fault may be in the way of a sequence, so several are tried. */
const attempts = 4;

/**
 * Resolves to a sequence that shows a function to be at fault: it fails although all other suspects are replaced, it
 * fails in the same way with nothing replaced, and it passes with only that function replaced.
 */
export const confirmSuspect = async (
	program: Program,
	suspect: FunctionName,
	passing: Mix,
	own: CompleteRun,
): Promise<Failure | undefined> => {
	const others = passing.replaced.filter(name => name !== suspect);
	const {failures} = others.length === 0 ? own : await runCompletely(program, {...passing, replaced: others});
	for (const failure of (await clearestFirst(program, failures)).slice(0, attempts)) {
		const short = await shrink(program, failure);
		const [plain, mended] = await play(program, [short.trial], [ownCode, {...passing, replaced: [suspect]}]);
		if (plain && mended && failsLike(plain, short) && !hasFailed(mended)) {
			return plain;
		}
	}

	return undefined;
};

/** Those that the solution's own code has too come first. The others may still lose what is in the way. */
const clearestFirst = async (program: Program, failures: Failure[]): Promise<Failure[]> => {
	const trials = failures.map(({trial}) => trial);
	const plain = await play(program, trials, [ownCode]);
	const clear = failures.filter((failure, index) => plain[index] && failsLike(plain[index], failure));
	return [...new Set([...clear, ...failures])];
};

/** Resolves to a failure that stays the same if the functions in `faulty` are mended, and that calls no blank one. */
export const findUnplacedFailure = async (
	program: Program,
	own: CompleteRun,
	{faulty, blank}: {faulty: Mix; blank: FunctionName[]},
): Promise<Failure | undefined> => {
	for (const failure of own.failures.slice(0, attempts)) {
		const short = await shrink(program, failure);
		const [mended] = await play(program, [short.trial], [faulty]);
		if (mended && failsLike(mended, short) && short.steps.every(({called}) => (called & maskOf(blank)) === 0)) {
			return short;
		}
	}

	return undefined;
};

const failsLike = (outcome: Outcome, {violation}: Failure): outcome is Failure =>
	outcome.violation?.step === violation.step && outcome.violation.message === violation.message;
