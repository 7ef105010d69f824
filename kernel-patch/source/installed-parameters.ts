import {defaults, type Parameters} from '../parameters.js';
import type {Tree} from './tree.js';

/**
 * The parameters of the AUFAIR that a tree already has, or `undefined` if it has none.
 * Someone's own implementation may have other files. If it keeps its constants there, the rules' values are assumed.
 */
export const installedParameters = ({files, line}: Tree): Parameters | undefined => {
	const sources = [...files.values()].join('\n');
	if (!files.has(line.classFile) && !sources.includes('SCHED_AUFAIR')) {
		return undefined;
	}

	const constant = (name: string, otherwise: number): number =>
		Number(new RegExp(`^#\\s*define\\s+${name}\\s+\\(?(\\d+)`, 'm').exec(sources)?.[1] ?? otherwise);
	return {
		weights: constant('AUFAIR_NB_WEIGHTS', defaults.weights),
		slice: constant('AUFAIR_SLICE_TICKS', defaults.slice),
		policy: constant('SCHED_AUFAIR', line.policy),
	};
};
