import {defaults, type Parameters} from '../parameters.js';
import type {Tree} from './tree.js';

/**
 * Returns the parameters of the AUFAIR that a tree already has, or `undefined` if it has none. Someone's own
 * implementation may define its constants in files that are not read. The defaults are then assumed.
 */
export const installedParameters = ({files, line}: Tree): Parameters | undefined => {
	const sources = [...files.values()].filter(text => text.includes('AUFAIR')).join('\n');
	if (!files.has(line.classFile) && !sources.includes('SCHED_AUFAIR')) {
		return undefined;
	}

	const constant = (name: string, fallback: number): number =>
		Number(new RegExp(`^#\\s*define\\s+${name}\\s+\\(?(\\d+)`, 'm').exec(sources)?.[1] ?? fallback);
	return {
		weights: constant('AUFAIR_NB_WEIGHTS', defaults.weights),
		slice: constant('AUFAIR_SLICE_TICKS', defaults.slice),
		policy: constant('SCHED_AUFAIR', line.policy),
	};
};
