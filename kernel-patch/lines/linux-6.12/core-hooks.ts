import type {Hook, Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

const priorityRange = (within: string): Hook => ({
	within,
	find: 'case SCHED_BATCH:',
	below: ifAufair('\tcase SCHED_AUFAIR:'),
});

/** These hooks of the first patch, and so of the starter, tell the scheduler core about the policy and the class. */
export const coreHooks: Hooks = {
	'include/asm-generic/vmlinux.lds.h': [{find: '*(__fair_sched_class)', below: '\t*(__aufair_sched_class)\t\t\t\\'}],
	'include/linux/sched.h': [
		{find: '#include <linux/sched/ext.h>', above: '#include <linux/sched/aufair.h>'},
		{within: 'struct task_struct {', find: '*dl_server;', below: ifAufair('\tstruct sched_aufair_entity\taufair;')},
	],
	'kernel/sched/Makefile': [{find: 'obj-y += fair.o', below: 'obj-$(CONFIG_SCHED_AUFAIR) += aufair.o'}],
	'kernel/sched/sched.h': [
		{find: '#include "cpupri.h"', above: '#include "aufair.h"'},
		{
			within: 'int fair_policy(',
			find: 'return',
			above: [
				'\t/* For nice values and permissions, AUFAIR counts as a fair policy. */',
				'\tif (aufair_policy(policy))',
				'\t\treturn 1;',
				'',
			].join('\n'),
		},
		{within: 'struct rq {', find: 'struct dl_rq', below: ifAufair('\tstruct aufair_rq\taufair;')},
	],
	'kernel/sched/core.c': [
		{
			within: 'bool sched_can_stop_tick(',
			find: 'int fifo_nr_running;',
			below: [
				'',
				'\t/* AUFAIR ends turns and balances from the tick. */',
				'\tif (aufair_nr_running(rq))',
				'\t\treturn false;',
			].join('\n'),
		},
		{within: 'void __sched_fork(', find: 'INIT_LIST_HEAD(&p->rt.run_list);', above: '\tinit_aufair_task(p);\n'},
		{
			within: 'int sched_fork(',
			find: '&rt_sched_class;',
			below: ifAufair('\t} else if (aufair_policy(p->policy)) {', '\t\tp->sched_class = &aufair_sched_class;'),
		},
		{
			within: '*__setscheduler_class(',
			find: 'return &fair_sched_class;',
			above: ifAufair('\tif (aufair_policy(policy))', '\t\treturn &aufair_sched_class;') + '\n',
		},
		{within: 'void __init sched_init(', find: 'init_dl_rq(', below: '\t\tinit_aufair_rq(&rq->aufair);'},
	],
	'kernel/sched/syscalls.c': [
		priorityRange('SYSCALL_DEFINE1(sched_get_priority_max,'),
		priorityRange('SYSCALL_DEFINE1(sched_get_priority_min,'),
		{
			within: 'int user_check_sched_setscheduler(',
			find: '!idle_policy(policy)',
			replace: '!idle_policy(policy) && !aufair_policy(policy)',
		},
		{
			within: 'int user_check_sched_setscheduler(',
			find: 'if (rt_policy(policy)) {',
			above: [
				'\t/* As with SCHED_IDLE, anyone may enter AUFAIR, but not leave it. */',
				'\tif (aufair_policy(p->policy) && !aufair_policy(policy) &&',
				'\t    !is_nice_reduction(p, task_nice(p)))',
				'\t\tgoto req_priv;',
				'',
			].join('\n'),
		},
	],
};
