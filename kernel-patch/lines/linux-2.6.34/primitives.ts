/** The C that the shared templates need from this line. */
import type {Spellings} from '../../templates/spellings.js';
import {text} from '../../templates/text.js';

export const spellings: Spellings = {
	stem: 'sched_aufair',
	readOnce: 'ACCESS_ONCE',
	used: '+2 #define aufair_used()\t\t1',
	allowed: '&p->cpus_allowed',
	// Not p->rt.nr_cpus_allowed: CPU hotplug widens a mask without updating that.
	nrAllowed: 'cpumask_weight(&p->cpus_allowed)',
	cannotMove: 'task_running(rq, p)',
	nameWidth: 35,
};

export const move = text`
/* Both run queues are locked. */
static void aufair_move(struct rq *rq, struct task_struct *p, struct rq *target)
{
	update_rq_clock(target);
	deactivate_task(rq, p, 0);
	set_task_cpu(p, cpu_of(target));
	activate_task(target, p, 0);
	check_preempt_curr(target, p, 0);
}
`;

export const tracepointDefinitions = text`
// SPDX-License-Identifier: GPL-2.0-only
/* One object can define only one set of tracepoints; sched.o has its own. */

/* These include trace headers of their own, and so must come first. */
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>

#define CREATE_TRACE_POINTS
#include <trace/events/aufair.h>

atomic_t aufair_trace_serial;
`;

export const rescuePrimitives = text`
/* This kernel has no quotas, no RCU Tasks, and no work left by system calls. */
#define cfs_task_bw_constrained(p)		0
#define rcu_note_voluntary_context_switch(p)	do { } while (0)
#define aufair_call_unfinished(p)		0

/* This counts as a pending signal, but is in no set of signals. */
#define aufair_other_request(p)	((p)->signal->group_stop_count > 0)

/* The names that later kernels have for these. */
struct rq_flags { };

static inline struct rq *this_rq_lock_irq(struct rq_flags *rf)
{
	return this_rq_lock();
}

static inline void rq_unlock_irq(struct rq *rq, struct rq_flags *rf)
{
	raw_spin_unlock_irq(&rq->lock);
}

static inline char task_state_to_char(struct task_struct *p)
{
	return TASK_STATE_TO_CHAR_STR[p->state ? __ffs(p->state) + 1 : 0];
}

/*
 * The steps of rt_mutex_setprio(), for a task that is ready. It is enqueued as
 * if it woke, so that the fair class chooses its vruntime.
 */
static void aufair_switch_class(struct rq *rq, struct task_struct *p,
				const struct sched_class *class)
{
	int running = task_current(rq, p);

	dequeue_task(rq, p, 0);
	if (running)
		p->sched_class->put_prev_task(rq, p);
	p->sched_class = class;
	if (running)
		class->set_curr_task(rq);
	enqueue_task(rq, p, 1, false);
	class->switched_to(rq, p, running);
}
`;
