import {mergeHooks, without} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';
import {countAbove} from '../idle-hooks.js';
import {idleHooks as earlier} from '../linux-6.12/idle-hooks.js';

const kept = without(
	earlier,
	'(rq->idle_stamp)',
	'update_misfit_status(NULL, this_rq);',
	'this_rq->nr_running !=',
	'busiest_rq->nr_running',
	'is_idle_task(cur)',
);

/**
 * D10. Here an idle period begins in the fair class's pick, and ends when the idle task is put away. The class ends
 * one too, when it gives way to a higher class. Between the two, neither may begin or end it.
 */
export const idleHooks = mergeHooks(kept, {
	'kernel/sched/fair.c': [
		{
			find: 'update_misfit_status(NULL, this_rq);',
			above:
				ifAufair(
					'\t/* To this class, the CPU was idle already. */',
					'\tif (aufair_task(this_rq->curr) ||',
					'\t    (is_idle_task(this_rq->curr) && aufair_only(this_rq)))',
					'\t\treturn 0;',
				) + '\n',
		},
		{
			within: 'int choose_sched_idle_rq(',
			find: '!task_has_idle_policy(p)',
			replace: '(!task_has_idle_policy(p) || aufair_only(rq))',
		},
		countAbove('int __active_load_balance_cpu_stop(', 'busiest_rq->nr_running'),
		{
			find: 'env->src_rq->nr_running <= 1)\n\t\t\treturn true',
			replace: 'nr_above_aufair(env->src_rq) <= 1)\n\t\t\treturn true',
		},
		{within: 'bool task_numa_compare(', find: '!cur->mm', replace: '!cur->mm || aufair_task(cur)'},
	],
	'kernel/sched/idle.c': [
		{
			within: 'void put_prev_task_idle(',
			find: 'update_rq_avg_idle(rq);',
			replace: 'if (!next || !aufair_task(next))\n\t\tupdate_rq_avg_idle(rq);',
		},
	],
	// The fair class's server stops after a period in which the CPU idles.
	'kernel/sched/deadline.c': [
		{within: 'void update_curr_dl_se(', find: 'idle_rq(rq)', replace: 'idle_rq(rq) || aufair_only(rq)'},
	],
});
