import type {Hooks} from '../../../kernel-patch/edits/hook.js';
import {text} from '../../../kernel-patch/templates/text.js';

const runQueue = text`
struct aufair_rq {
	struct list_head lists[AUFAIR_NB_WEIGHTS];
	DECLARE_BITMAP(bitmap, AUFAIR_NB_WEIGHTS);
	int zero, nr_running, wakeups, entered;
	struct task_struct *turn;
	struct rnd_state random;
	struct list_head held;
	struct hrtimer poll;
	bool may_have_killed;
	int *nowhere;
};

extern const struct sched_class aufair_sched_class;
void init_aufair_rq(struct aufair_rq *q);
bool aufair_in_fair_class(void);
bool aufair_child_is_fair(void);
bool aufair_child_is_reset(void);
bool aufair_holds_off_fair(void);
bool aufair_starves_fair(void);
bool aufair_outranks_fair(void);
bool aufair_is_not_entered(void);
bool aufair_accepts_priority(int priority);
int aufair_lowest_priority(void);
int aufair_deadline_policy(void);
void aufair_note_signal(struct task_struct *p);

#define aufair_policy(policy) \
	((policy) == SCHED_AUFAIR || \
	 (((policy) == 6 || (policy) == 7) && aufair_deadline_policy() != 6))
`;

const fork = text`
	memset(&p->aufair, 0, sizeof(p->aufair));
	if (aufair_policy(p->policy) && aufair_child_is_reset()) {
		p->policy = SCHED_NORMAL;
		p->rt_priority = 0;
	}
	if (aufair_policy(p->policy) && !aufair_child_is_fair() && !aufair_in_fair_class())
		p->sched_class = &aufair_sched_class;
`;

const choice = text`
	if (aufair_policy(policy) && !aufair_in_fair_class())
		return &aufair_sched_class;
`;

const holdOff = text`
	if (rq->curr->sched_class == &aufair_sched_class && p->sched_class == &fair_sched_class &&
	    aufair_holds_off_fair())
		return;
`;

const entry = text`
	if (aufair_policy(policy) && !aufair_accepts_priority(attr->sched_priority))
		return -EINVAL;
	if (aufair_policy(policy) && aufair_is_not_entered())
		return 0;
`;

const priorityRange = text`
	if (aufair_policy(policy))
		return aufair_lowest_priority();
`;

const outranked = text`
	if (rq->aufair.nr_running && aufair_outranks_fair())
		return NULL;
`;

// Without this, the deadline server still gives the fair class 5% of the CPU.
const starved = text`
	if (dl_se->rq->aufair.nr_running && aufair_starves_fair())
		return NULL;
`;

/** The least that Linux 6.12's scheduler needs to know of the second class. */
export const hooks: Hooks = {
	// With debug information for this file, a crash in it shows its line.
	'kernel/sched/Makefile': [{find: 'obj-y += fair.o', below: 'obj-y += aufair.o'}],
	'kernel/sched/sched.h': [
		{find: '#include "cpupri.h"', below: `#include <linux/prandom.h>\n\n${runQueue}`},
		{within: 'int fair_policy(', find: 'return', replace: 'return aufair_policy(policy) ||'},
		{within: 'int dl_policy(', find: 'SCHED_DEADLINE', replace: 'aufair_deadline_policy()'},
		{within: 'struct rq {', find: 'struct dl_rq', below: '\tstruct aufair_rq aufair;'},
	],
	'kernel/sched/core.c': [
		{within: 'int sched_fork(', find: 'init_entity_runnable_average(', above: fork},
		{within: '*__setscheduler_class(', find: 'return &fair_sched_class;', above: choice},
		{within: 'void wakeup_preempt(', find: 'if (p->sched_class == rq->curr->sched_class)', above: holdOff},
		{within: 'void kick_process(', find: 'int cpu = task_cpu(p);', below: '\taufair_note_signal(p);'},
		{within: 'void __init sched_init(', find: 'init_dl_rq(', below: '\t\tinit_aufair_rq(&rq->aufair);'},
	],
	'kernel/sched/fair.c': [
		{find: 'return pick_task_fair(dl_se->rq);', above: starved},
		{
			within: 'pick_next_task_fair(struct rq *rq, struct task_struct *prev, struct rq_flags *rf)',
			find: 'int new_tasks;',
			below: outranked,
		},
	],
	'kernel/sched/syscalls.c': [
		{find: 'if ((dl_policy(policy) && !__checkparam_dl(attr))', above: entry},
		{find: 'rt_policy(policy) != (attr', replace: '!aufair_policy(policy) && rt_policy(policy) != (attr'},
		{within: 'SYSCALL_DEFINE1(sched_get_priority_max', find: 'switch (policy)', above: priorityRange},
		{within: 'SYSCALL_DEFINE1(sched_get_priority_min', find: 'switch (policy)', above: priorityRange},
	],
};
