import type {Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

/**
 * These hooks add the tracepoints, the class's tick, a fast path to its pick and debug output. The starter has none of
 * them.
 */
export const classHooks: Hooks = {
	'kernel/sched.c': [
		{find: '#include "sched_cpupri.h"', above: ifAufair('# include <trace/events/aufair.h>')},
		{within: 'void scheduler_tick(', find: 'task_tick(rq,', below: ifAufair('\taufair_cpu_tick(rq);')},
		{
			within: 'pick_next_task(struct rq',
			find: 'class = sched_class_highest;',
			above:
				ifAufair(
					'\t/* Likewise if all tasks are in the AUFAIR class. */',
					'\tif (rq->nr_running && rq->nr_running == rq->aufair.nr_running)',
					'\t\treturn pick_next_task_aufair(rq);',
				) + '\n',
		},
		{
			within: 'int __sched_setscheduler(',
			find: '__setscheduler(rq, p,',
			below: ifAufair('\taufair_carry_debt(p, prev_class, on_rq);'),
		},
	],
	'kernel/Makefile': [{find: '+= sched_cpupri.o', below: 'obj-$(CONFIG_SCHED_AUFAIR) += sched_aufair_trace.o'}],
	'kernel/sched_debug.c': [
		{find: 'print_rt_stats(m, cpu);', below: '\tprint_aufair_rq(m, cpu);'},
		{within: 'void proc_sched_show_task(', find: 'P(prio);', below: '\tprint_aufair_task(m, p);'},
	],
};
