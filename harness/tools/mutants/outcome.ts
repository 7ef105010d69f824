import {problemsIn} from '../../results/causes.js';
import type {Results} from '../../results/results.js';

export type FaultOutcome = 'right' | 'unsure' | 'wrong' | 'not caught';

/** Causes that claim nothing in particular. */
const unsure = /^(order-unknown|order-unclear|unfair|starved-|loss-|null-operation$)/;

/** How a run of --rules did on a fault. `right` has the ids of the causes that it may name. */
export const outcomeOf = ({tests}: Results, right: string[]): {diagnosis: FaultOutcome; named: string[]} => {
	const named = problemsIn(tests).map(({cause}) => cause?.id ?? 'unfair');
	const sure = named.filter(id => !unsure.test(id));
	if (named.length === 0) {
		return {diagnosis: 'not caught', named};
	}

	if (sure.some(id => !right.includes(id))) {
		return {diagnosis: 'wrong', named};
	}

	return {diagnosis: sure.length > 0 ? 'right' : 'unsure', named};
};
