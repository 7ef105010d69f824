import type {Hook} from '../edits/hook.js';

/** In a function, a count of a run queue's tasks leaves out the AUFAIR ones. `find` holds `QUEUE->nr_running`. */
export const countAbove = (within: string, find: string): Hook => ({
	within,
	find,
	replace: find.replace(/((?:env->)?\w+(?:\(\))?)->nr_running/, 'nr_above_aufair($1)'),
});

/** In a function, a CPU with only AUFAIR tasks passes as idle. `find` holds `idle_cpu(` or `available_idle_cpu(`. */
export const passAsIdle = (within: string, find: string): Hook => ({
	within,
	find,
	replace: find.replace('idle_cpu(', 'idle_above_aufair('),
});
