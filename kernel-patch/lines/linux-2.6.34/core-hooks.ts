import type {Hook, Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

const priorityRange = (within: string): Hook => ({
	within,
	find: 'case SCHED_BATCH:',
	below: ifAufair('\tcase SCHED_AUFAIR:'),
});

// The core chooses a class in three places, each time by the priority alone.
const chooseClass = (within: string, priority: string): Hook => ({
	within,
	find: '&fair_sched_class;',
	below: ifAufair(
		`\tif (!rt_prio(${priority}) && aufair_policy(p->policy))`,
		'\t\tp->sched_class = &aufair_sched_class;',
	),
});

const schedHooks: Hook[] = [
	{find: '#include "sched_cpupri.h"', above: '#include "sched_aufair.h"'},
	{within: 'struct rq {', find: 'struct rt_rq rt;', below: ifAufair('\tstruct aufair_rq aufair;')},
	{find: '#include "sched_rt.c"', below: ifAufair('# include "sched_aufair.c"')},
	{within: 'void set_task_cpu(', find: 'p->se.nr_migrations++;', above: ifAufair('\t\tmigrate_task_aufair(p);')},
	{within: 'void __sched_fork(', find: 'INIT_LIST_HEAD(&p->rt.run_list);', above: '\tinit_aufair_task(p);\n'},
	chooseClass('void sched_fork(', 'p->prio'),
	chooseClass('void rt_mutex_setprio(', 'prio'),
	chooseClass('__setscheduler(struct rq', 'p->prio'),
	{
		within: 'int __sched_setscheduler(',
		find: 'policy != SCHED_NORMAL &&',
		above: '\t\t\t\t!aufair_policy(policy) &&',
	},
	{
		within: 'int __sched_setscheduler(',
		find: 'SCHED_IDLE && policy != SCHED_IDLE',
		replace: 'SCHED_IDLE && policy != SCHED_IDLE &&\n\t\t    !aufair_policy(policy)',
	},
	{
		within: 'int __sched_setscheduler(',
		find: "/* can't change other user's",
		above: [
			'\t\t/* Likewise, anyone may enter AUFAIR, but not leave it. */',
			'\t\tif (aufair_policy(p->policy) && !aufair_policy(policy))',
			'\t\t\treturn -EPERM;',
			'',
		].join('\n'),
	},
	priorityRange('SYSCALL_DEFINE1(sched_get_priority_max,'),
	priorityRange('SYSCALL_DEFINE1(sched_get_priority_min,'),
	{within: 'void __init sched_init(', find: 'init_rt_rq(&rq->rt, rq);', below: '\t\tinit_aufair_rq(&rq->aufair);'},
	// Without real-time groups, the cpu cgroup takes only fair tasks.
	{
		find: 'tsk->sched_class != &fair_sched_class',
		replace: 'tsk->sched_class != &fair_sched_class && !aufair_task(tsk)',
	},
];

/** These hooks tell the scheduler core about the policy, the class and its rank. The starter has them too. */
export const coreHooks: Hooks = {
	'kernel/sched.c': schedHooks,
	'kernel/sched_fair.c': [
		{find: '= &idle_sched_class,', above: '#ifdef CONFIG_SCHED_AUFAIR\n\t.next\t\t\t= &aufair_sched_class,\n#else'},
		{find: '= &idle_sched_class,', below: '#endif'},
	],
};
