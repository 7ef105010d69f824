import {findFault, type Fault, type Mix} from './find-fault.js';
import {findForgottenUpdate} from './forgotten-update.js';
import {namesIn, type FunctionName} from './functions.js';
import type {Solution} from './solution.js';

/** The function at fault. Where that could not be confirmed, `others` may be at fault instead. */
export type Culprit = {name: FunctionName; others: FunctionName[]; hint?: string};

/** Tries the answer's version of each function that took part. Resolves to nothing if all are the answer's already. */
export const findCulprit = async (fault: Fault, mix: Mix, solution: Solution): Promise<Culprit | undefined> => {
	if (fault.violation.suspects[0] === 'aufair_draw') {
		return {name: 'aufair_draw', others: []};
	}

	const isOwn = (name: FunctionName): boolean => name !== 'aufair_draw' && !mix.replaced.includes(name);
	const called = namesIn(fault.steps.reduce((mask, step) => mask | step.called, 0));
	const suspects = fault.violation.suspects.filter(name => isOwn(name));
	const candidates = [...new Set([...suspects, ...called.filter(name => isOwn(name))])];

	const curing: FunctionName[] = [];
	for (const name of candidates) {
		const replacing = {...mix, replaced: [...mix.replaced, name]};
		if (!(await fault.showsIn(replacing))) {
			// A replacement can also hide a fault by chance. It cannot make a wrong solution pass everything.
			if ((await findFault(replacing)).fault === undefined) {
				return {name, others: []};
			}

			curing.push(name);
		}
	}

	const forgotten = findForgottenUpdate(solution, suspects);
	if (forgotten !== undefined && isOwn(forgotten.name)) {
		return {...forgotten, others: suspects.filter(name => name !== forgotten.name)};
	}

	const [onlyCure] = curing.length === 1 ? curing : [];
	const name = onlyCure ?? suspects[0] ?? candidates[0];
	return (
		name && {name, others: name === suspects[0] && name === onlyCure ? [] : suspects.filter(each => each !== name)}
	);
};
