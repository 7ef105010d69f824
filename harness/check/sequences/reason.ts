import type {Step} from '../driver.js';
import type {CpuState} from '../model/state.js';
import {highestOf} from '../model/weights.js';
import {nameOf} from '../violation.js';

/** Says why the rules allow the pick of a waiting task. It claims only what holds under every reading of them. */
export const reasonFor = ({kind, result}: Step, before?: CpuState, after?: CpuState): string | undefined => {
	const picked = before?.waiting.find(({task}) => task === result);
	if (kind !== 'pick' || before === undefined || after === undefined || picked === undefined) {
		return undefined;
	}

	const others = before.waiting.filter(waiter => waiter !== picked);
	if (others.length === 0) {
		return 'No other task waits.';
	}

	if (highestOf(picked) === 0) {
		return 'No other task reached weight 0 before it. No weight changes (R6).';
	}

	const rival = others.find(other => new Set([...other.weights, ...picked.weights]).size === 1);
	const haveAged = others.every(other =>
		after.waiting.some(later => later.task === other.task && highestOf(later) < highestOf(other)),
	);
	const tie = rival ? ` It ties with ${nameOf(rival.task)}, and the exercise lets either run.` : '';
	return `No waiting task has a lower weight${haveAged ? ', and the others age by one' : ''} (R5).${tie}`;
};
