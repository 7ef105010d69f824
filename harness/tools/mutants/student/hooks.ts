import type {Hooks} from '../../../../kernel-patch/edits/hook.js';
import {text} from '../../../../kernel-patch/templates/text.js';

const entity = text`
struct sched_aufair_entity {
	struct list_head list;
	int index;
	int weight;	/* at its last pick */
	int drawn;	/* its next weight + 1, if that is drawn already */
	int ticks;
	bool listed;
};
`;

const runQueue = text`
#define AUFAIR_NB_WEIGHTS 100

struct aufair_rq {
	struct list_head lists[AUFAIR_NB_WEIGHTS];
	DECLARE_BITMAP(bitmap, AUFAIR_NB_WEIGHTS);
	int zero, nr_running, wakeups;
	struct task_struct *turn;
	struct rnd_state random;
	int *nowhere;
};

extern const struct sched_class aufair_sched_class;
void init_aufair_rq(struct aufair_rq *q);
bool aufair_in_fair_class(void);
bool aufair_child_is_fair(void);
bool aufair_child_is_reset(void);
bool aufair_holds_off_fair(void);
int aufair_lowest_priority(void);
`;

const fork = text`
	memset(&p->aufair, 0, sizeof(p->aufair));
	if (p->policy == SCHED_AUFAIR && aufair_child_is_reset()) {
		p->policy = SCHED_NORMAL;
		p->rt_priority = 0;
	}
	if (p->policy == SCHED_AUFAIR && !aufair_child_is_fair() && !aufair_in_fair_class())
		p->sched_class = &aufair_sched_class;
`;

const choice = text`
	if (policy == SCHED_AUFAIR && !aufair_in_fair_class())
		return &aufair_sched_class;
`;

const holdOff = text`
	if (rq->curr->sched_class == &aufair_sched_class && p->sched_class == &fair_sched_class &&
	    aufair_holds_off_fair())
		return;
`;

const needsPriority = '(rt_policy(policy) || (policy == SCHED_AUFAIR && aufair_lowest_priority()))';

/** The least that Linux 6.12's core needs to know of the second class. */
export const hooks: Hooks = {
	'init/Kconfig': [{find: 'menu "Scheduler features"', below: 'config SCHED_AUFAIR\n\tbool "AUFAIR"'}],
	'include/uapi/linux/sched.h': [{find: '#define SCHED_EXT', below: '#define SCHED_AUFAIR 8'}],
	'include/asm-generic/vmlinux.lds.h': [{find: '*(__fair_sched_class)', below: '\t*(__aufair_sched_class) \\'}],
	'include/linux/sched.h': [
		{find: 'struct sched_rt_entity {', above: entity},
		{within: 'struct task_struct {', find: '*dl_server;', below: '\tstruct sched_aufair_entity aufair;'},
	],
	// With debug information for this file, a crash in it shows its line.
	'kernel/sched/Makefile': [{find: 'obj-y += fair.o', below: 'obj-y += aufair.o\nCFLAGS_aufair.o += -g'}],
	'kernel/sched/sched.h': [
		{find: '#include "cpupri.h"', below: `#include <linux/prandom.h>\n\n${runQueue}`},
		{within: 'int fair_policy(', find: 'return', replace: 'return policy == SCHED_AUFAIR ||'},
		{within: 'struct rq {', find: 'struct dl_rq', below: '\tstruct aufair_rq aufair;'},
	],
	'kernel/sched/core.c': [
		{within: 'int sched_fork(', find: 'init_entity_runnable_average(', above: fork},
		{within: '*__setscheduler_class(', find: 'return &fair_sched_class;', above: choice},
		{within: 'void wakeup_preempt(', find: 'if (p->sched_class == rq->curr->sched_class)', above: holdOff},
		{within: 'void __init sched_init(', find: 'init_dl_rq(', below: '\t\tinit_aufair_rq(&rq->aufair);'},
	],
	'kernel/sched/syscalls.c': [{find: 'rt_policy(policy) != (attr', replace: `${needsPriority} != (attr`}],
};
