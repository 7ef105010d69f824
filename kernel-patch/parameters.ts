import {PatchError} from './errors.js';

export type Parameters = {
	/** The number of weights, which is the value of AUFAIR_NB_WEIGHTS. */
	weights: number;
	/** The length of a turn, in ticks. */
	slice: number;
	/** The value of SCHED_AUFAIR. */
	policy: number;
};

export const defaults = {weights: 100, slice: 100} as const;

/** Fills in the defaults and checks the ranges. The line decides which policy numbers are free. */
export const resolveParameters = (given: Partial<Parameters>, line: {name: string; policy: number}): Parameters => ({
	weights: inRange('--weights', given.weights ?? defaults.weights, 2, 1024),
	slice: inRange('--slice', given.slice ?? defaults.slice, 1, 1000),
	policy: inRange(`--policy on Linux ${line.name}`, given.policy ?? line.policy, line.policy, 255),
});

const inRange = (option: string, value: number, lowest: number, highest: number): number => {
	if (!Number.isInteger(value) || value < lowest || value > highest) {
		throw new PatchError(`${option} must be a whole number from ${lowest} to ${highest}, not ${value}.`);
	}

	return value;
};
