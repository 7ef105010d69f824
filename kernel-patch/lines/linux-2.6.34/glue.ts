import type {Glue} from '../../templates/class.js';
import type {RescueGlue} from '../../templates/rescue.js';
import {text} from '../../templates/text.js';

const primitives = text`
/* This file is a part of kernel/sched.c, which includes it. */
#include <linux/bitops.h>
#include <linux/random.h>

static inline void resched_curr(struct rq *rq)
{
	resched_task(rq->curr);
}

static inline raw_spinlock_t *rq_lockp(struct rq *rq)
{
	return &rq->lock;
}

/* Not p->rt.nr_cpus_allowed: CPU hotplug widens a mask without updating it. */
static inline int aufair_nr_allowed(struct task_struct *p)
{
	return cpumask_weight(&p->cpus_allowed);
}

#ifdef CONFIG_SMP
/* Both run queues are locked. */
static void aufair_move(struct rq *rq, struct task_struct *p, struct rq *target)
{
	update_rq_clock(target);
	deactivate_task(rq, p, 0);
	set_task_cpu(p, cpu_of(target));
	activate_task(target, p, 0);
	check_preempt_curr(target, p, 0);
}
#endif /* CONFIG_SMP */
`;

const operations = text`
static inline void aufair_charge(struct rq *rq, struct task_struct *p)
{
	s64 delta = rq->clock - p->se.exec_start;

	if (unlikely(delta <= 0))
		return;

	p->se.exec_start = rq->clock;
	p->se.sum_exec_runtime += delta;
	schedstat_set(p->se.exec_max, max_t(u64, p->se.exec_max, delta));
	account_group_exec_runtime(p, delta);
	cpuacct_charge(p, delta);
}

/*
 * A visit to this class must not clear a task's debt to the fair class, which
 * is how far its vruntime is ahead of min_vruntime. The fair class leaves just
 * that in a task that is ready, and the whole vruntime in one that sleeps.
 * Here it is always the debt. Called when @p has been given a new policy.
 */
static void aufair_carry_debt(struct task_struct *p,
			      const struct sched_class *prev_class, int ready)
{
	u64 base = ready ? 0 : task_cfs_rq(p)->min_vruntime;
	bool was_ours = prev_class == &aufair_sched_class;

	if (was_ours && !aufair_task(p))
		p->se.vruntime += base;
	else if (prev_class == &fair_sched_class && aufair_task(p))
		p->se.vruntime = max_t(s64, p->se.vruntime - base, 0);
	else if (!was_ours && aufair_policy(p->policy) &&
		 p->sched_class != &fair_sched_class)
		p->se.vruntime = 0;
}

/*
 * Whether schedule() should look for fair tasks on other CPUs. An idle CPU does
 * when its last task leaves, and when one that woke it was pulled away. It does
 * not because one turn follows another.
 */
static inline bool aufair_newly_idle(struct rq *rq, struct task_struct *prev)
{
	if (rq->nr_running != rq->aufair.nr_running)
		return false;
	if (aufair_task(prev))
		return prev == rq->aufair.curr;
	return prev != rq->idle || !rq->nr_running;
}

/* Counts the tasks that are ready on this CPU, and for sched_slice() by cgroup. */
static inline void aufair_count(struct rq *rq, struct task_struct *p, int change)
{
	rq->aufair.nr_running += change;
#ifdef CONFIG_SCHED_AUFAIR_RESCUE
	task_cfs_rq(p)->nr_aufair += change;
#endif
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p,
				int wakeup, bool head)
{
	aufair_arrive(rq, p);
	aufair_count(rq, p, 1);
}

/*
 * The core does not say why it dequeues a task that stays ready. Before the
 * lock is dropped, the task either comes back, or set_task_cpu() or
 * switched_from_aufair() takes it out.
 */
static void dequeue_task_aufair(struct rq *rq, struct task_struct *p, int sleep)
{
	if (sleep)
		aufair_leave(rq, p, AUFAIR_BLOCKED);
	aufair_count(rq, p, -1);
}

/* @p has become ready while an AUFAIR task runs. */
static void check_preempt_curr_aufair(struct rq *rq, struct task_struct *p,
				      int flags)
{
	if (!aufair_task(p))
		resched_task(rq->curr);
}

static struct task_struct *pick_next_task_aufair(struct rq *rq)
{
	struct task_struct *p;

	if (!rq->aufair.nr_running)
		return NULL;

	p = aufair_pick(rq);
	p->se.exec_start = rq->clock;
	return p;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_charge(rq, p);
	aufair_pause(rq, p);
}

static void set_curr_task_aufair(struct rq *rq)
{
	rq->curr->se.exec_start = rq->clock;
	aufair_resume(rq, rq->curr);
}

#ifdef CONFIG_SMP
static int select_task_rq_aufair(struct task_struct *p, int sd_flag, int flags)
{
#ifdef CONFIG_SCHED_AUFAIR_RESCUE
	/*
	 * A task on loan may be passing it a lock. On another CPU it would
	 * wait for a busy task's slice, so place it as a SCHED_IDLE task.
	 */
	if (aufair_policy(current->policy) && current->aufair.rescue.lent &&
	    time_after_eq64(get_jiffies_64(), p->aufair.rescue.overdue))
		return select_task_rq_fair(p, sd_flag, flags);
#endif

	/* In exec() the task has the CPU, and may be in mid-turn. */
	return sd_flag & SD_BALANCE_EXEC ? task_cpu(p) : aufair_select_cpu(p);
}

/* From set_task_cpu(). For a ready task, both run queues are locked. */
static void migrate_task_aufair(struct task_struct *p)
{
	aufair_leave(task_rq(p), p, AUFAIR_MIGRATED);
}

static void set_cpus_allowed_aufair(struct task_struct *p,
				    const struct cpumask *mask)
{
	cpumask_copy(&p->cpus_allowed, mask);
	p->rt.nr_cpus_allowed = cpumask_weight(mask);
	aufair_update_movable(task_rq(p), p);
}
#endif /* CONFIG_SMP */

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	aufair_charge(rq, p);
	aufair_tick(rq, p);
}

/* The child of a task on loan must not take its vruntime for a debt. */
static void task_fork_aufair(struct task_struct *p)
{
	p->se.vruntime = 0;
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p,
				 int running)
{
	aufair_leave(rq, p, AUFAIR_SWITCHED);
}

static void switched_to_aufair(struct rq *rq, struct task_struct *p,
			       int running)
{
	if (running)
		resched_task(rq->curr);
	else
		check_preempt_curr(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				int oldprio, int running)
{
}

const struct sched_class aufair_sched_class = {
	.next			= &idle_sched_class,

	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,

	.check_preempt_curr	= check_preempt_curr_aufair,

	.pick_next_task		= pick_next_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_curr_task		= set_curr_task_aufair,

#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_aufair,
#endif

	.task_tick		= task_tick_aufair,
	.task_fork		= task_fork_aufair,

	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,

	.get_rr_interval	= get_rr_interval_aufair,
};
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
`;

const rescuePrimitives = text`
/* The names that later kernels have for these. */
struct rq_flags { };

#define rq_clock_task(rq)	((rq)->clock)

static inline char task_state_to_char(struct task_struct *p)
{
	return TASK_STATE_TO_CHAR_STR[p->state ? __ffs(p->state) + 1 : 0];
}

static inline struct rq *this_rq_lock_irq(struct rq_flags *rf)
{
	return this_rq_lock();
}

static inline void rq_unlock_irq(struct rq *rq, struct rq_flags *rf)
{
	raw_spin_unlock_irq(&rq->lock);
}

/* This kernel does not count SCHED_IDLE tasks, so look for a heavier one. */
static bool aufair_only_idle(struct rq *rq)
{
	struct sched_entity *se;
	struct cfs_rq *cfs_rq;
	bool only_idle = false;

	rcu_read_lock();
	for_each_leaf_cfs_rq(rq, cfs_rq)
		list_for_each_entry(se, &cfs_rq->tasks, group_node)
			if (se->load.weight > WEIGHT_IDLEPRIO)
				goto unlock;
	only_idle = true;
unlock:
	rcu_read_unlock();
	return only_idle;
}

/* Its system calls leave no work for their way out. */
#define aufair_call_unfinished(p)	0

/* It has no RCU Tasks. */
#define rcu_note_voluntary_context_switch(p)	do { } while (0)

/* update_min_vruntime() trails the loans, so even one that ran alone has a debt. */
#define aufair_note_debt(se)	do { } while (0)

/* The steps of rt_mutex_setprio(), for a task that is ready. */
static void aufair_switch_class(struct rq *rq, struct task_struct *p,
				const struct sched_class *class)
{
	const struct sched_class *prev_class = p->sched_class;
	int running = task_current(rq, p);

	dequeue_task(rq, p, 0);
	if (running)
		prev_class->put_prev_task(rq, p);
	set_load_weight(p);
	p->sched_class = class;
	if (running)
		class->set_curr_task(rq);
	enqueue_task(rq, p, 0, false);
	class->switched_to(rq, p, running);
}
`;

export const rescueGlue: RescueGlue = {
	primitives: rescuePrimitives,
	afterSleep: [
		'\n',
		'\t/* The credit that puts a SCHED_IDLE task that wakes ahead of a busy one. */',
		'\tif (woken && !p->se.vruntime)',
		'\t\tp->se.vruntime -= sysctl_sched_latency / 2;',
	].join('\n'),
	debt: 'se.vruntime',
	otherSignal: 'p->signal->group_stop_count > 0',
};

export const glue: Glue = {
	spellings: {
		random: 'random32()',
		allowed: '&p->cpus_allowed',
		nrAllowed: 'aufair_nr_allowed(p)',
		cannotMove: 'task_running(rq, p)',
		nameWidth: 35,
	},
	primitives,
	operations,
	rescueFile: 'sched_aufair_rescue.c',
};
