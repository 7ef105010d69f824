import type {Hooks} from '../../edits/hook.js';

/** D10: where a higher class counts a CPU's tasks or asks whether it idles. A test fails without each of these. */
export const idleHooks: Hooks = {
	'kernel/sched/fair.c': [
		// The kernel asks this wherever a CPU with only SCHED_IDLE tasks is as good as an idle one.
		{within: 'int sched_idle_rq(', find: 'rq->nr_running ==', replace: 'nr_above_aufair(rq) =='},
		// A throttled group that may run again takes the CPU at once.
		{
			within: 'void unthrottle_cfs_rq(',
			find: 'rq->curr == rq->idle',
			replace: '(rq->curr == rq->idle || aufair_task(rq->curr))',
		},
	],
};
