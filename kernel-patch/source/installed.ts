import {defaults, type Parameters} from '../parameters.js';
import type {Tree} from './tree.js';

/**
 * The parameters of the AUFAIR that a tree already has, or `undefined` if it has none.
 * Someone's own implementation may keep its constants elsewhere; then the rules' values are assumed.
 */
export const installedParameters = ({files, line}: Tree): Parameters | undefined => {
	if (!files.has(line.classFile)) {
		return undefined;
	}

	const sources = [line.entityFile, line.policyFile, line.classFile].map(path => files.get(path) ?? '').join('\n');
	const constant = (name: string, otherwise: number): number =>
		Number(new RegExp(`^#\\s*define\\s+${name}\\s+(\\d+)`, 'm').exec(sources)?.[1] ?? otherwise);
	return {
		weights: constant('AUFAIR_NB_WEIGHTS', defaults.weights),
		slice: constant('AUFAIR_SLICE_TICKS', defaults.slice),
		policy: constant('SCHED_AUFAIR', line.policy),
	};
};
