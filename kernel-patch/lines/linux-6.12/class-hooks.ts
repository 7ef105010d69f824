import type {Hooks} from '../../edits/hook.js';

/**
 * These hooks add the class's tick, a fast path to its pick, the static key, the check of CPU quotas and debug output.
 * The starter has none of them.
 */
export const classHooks: Hooks = {
	'kernel/sched/sched.h': [
		{
			find: '*pick_task_idle(',
			below: 'struct task_struct *pick_next_task_aufair(struct rq *rq, struct task_struct *prev);',
		},
	],
	'kernel/sched/core.c': [
		{within: 'void sched_tick(', find: 'task_tick(rq,', below: '\tif (aufair_used())\n\t\taufair_cpu_tick(rq);'},
		{
			within: '__pick_next_task(struct',
			find: 'restart:',
			above: [
				'\t/* Likewise from one AUFAIR task to the next. */',
				'\tif (aufair_task(rq->curr) && rq->nr_running && !nr_above_aufair(rq))',
				'\t\treturn pick_next_task_aufair(rq, rq->curr);',
				'',
			].join('\n'),
		},
	],
	'kernel/sched/syscalls.c': [
		{
			within: 'int __sched_setscheduler(',
			find: 'if (attr->sched_flags & ~(',
			above: '\tif (aufair_policy(policy))\n\t\tstatic_branch_enable(&aufair_used_key);\n',
		},
		{
			within: 'int user_check_sched_setscheduler(',
			find: 'if (rt_policy(policy)) {',
			above: [
				'\t/* CPU quotas do not bind AUFAIR tasks, so entering would escape one. */',
				'\tif (aufair_policy(policy) && !aufair_policy(p->policy)) {',
				'\t\tguard(rcu)();',
				'\t\tif (cfs_task_bw_constrained(p))',
				'\t\t\tgoto req_priv;',
				'\t}',
				'',
			].join('\n'),
		},
	],
	'kernel/sched/debug.c': [
		{find: 'print_dl_stats(m, cpu);', below: '\tprint_aufair_rq(m, cpu);'},
		{within: 'void proc_sched_show_task(', find: 'P(prio);', below: '\tprint_aufair_task(m, p);'},
	],
};
