import type {Glue} from '../../templates/class.js';
import type {RescueGlue} from '../../templates/rescue.js';
import {text} from '../../templates/text.js';

const primitives = text`
#include <linux/freezer.h>
#include <linux/mmu_context.h>
#include <linux/sched/debug.h>
#include <linux/task_work.h>
#include <asm/syscall.h>

#include "sched.h"

#define CREATE_TRACE_POINTS
#include <trace/events/aufair.h>

DEFINE_STATIC_KEY_FALSE(aufair_used_key);

/*
 * get_random_u32() takes locks that must not nest in a run queue's. This
 * state needs none of its own: the lock of its CPU's run queue guards it.
 */
static DEFINE_PER_CPU(struct rnd_state, aufair_rnd_state);

static int aufair_seed(void)
{
	prandom_seed_full_state(&aufair_rnd_state);
	return 0;
}
late_initcall(aufair_seed);

/*
 * Copies of one virtual machine would all draw the same weights. A write to
 * /sys/module/aufair/parameters/reseed parts them. It may cross with a draw,
 * but any mix of old and new words is a good state.
 */
static int aufair_reseed(const char *value, const struct kernel_param *param)
{
	return aufair_seed();
}
module_param_call(reseed, aufair_reseed, NULL, NULL, 0200);

/* Both run queues are locked, and the tick has updated the clock of @rq. */
static inline void aufair_move(struct rq *rq, struct task_struct *p, struct rq *target)
{
	struct rq_flags rf;

	rq_pin_lock(target, &rf);
	deactivate_task(rq, p, DEQUEUE_NOCLOCK);
	set_task_cpu(p, cpu_of(target));
	activate_task(target, p, 0);
	wakeup_preempt(target, p, 0);
	rq_unpin_lock(target, &rf);
}
`;

const operations = text`
/*
 * To higher classes, our time is idle time. Above all the fair class's
 * deadline server must see it so, or it takes that class for starved and lets
 * it preempt real-time tasks. The idle class keeps those books, so we call it
 * as if its task ran.
 */
static void update_curr_aufair(struct rq *rq)
{
	update_curr_common(rq);
	idle_sched_class.put_prev_task(rq, rq->idle, NULL);
	rq->idle->se.exec_start = rq_clock_task(rq);
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	aufair_arrive(rq, p);
	rq->aufair.nr_running++;
	add_nr_running(rq, 1);
}

/*
 * After DEQUEUE_SAVE the task comes back before the lock is dropped, or
 * switched_from_aufair() takes it out.
 */
static bool dequeue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	if (flags & DEQUEUE_SLEEP)
		aufair_leave(rq, p, AUFAIR_BLOCKED);
	else if (!(flags & DEQUEUE_SAVE))
		aufair_leave(rq, p, AUFAIR_MIGRATED);
	rq->aufair.nr_running--;
	sub_nr_running(rq, 1);
	return true;
}

/* AUFAIR tasks never preempt each other; the core handles higher classes. */
static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
}

/*
 * A pick ages the queue and cannot be taken back, so the class has no
 * ->pick_task(). Only core scheduling would need one.
 */
struct task_struct *
pick_next_task_aufair(struct rq *rq, struct task_struct *prev)
{
	bool ours = aufair_task(prev);
	struct task_struct *next;

	if (!rq->aufair.nr_running)
		return NULL;

	/* Charge @prev first: the pick may hand it a new slice. */
	if (ours)
		update_curr_common(rq);

	next = aufair_pick(rq);
	next->se.exec_start = rq_clock_task(rq);

	/* Between two AUFAIR tasks, that was all there is to do. */
	if (!ours)
		put_prev_set_next_task(rq, prev, next);
	return next;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p,
				 struct task_struct *next)
{
	update_curr_aufair(rq);
	aufair_pause(rq, p);
}

static void set_next_task_aufair(struct rq *rq, struct task_struct *p,
				 bool first)
{
	p->se.rel_deadline = 0;	/* it returns to the fair class with a new slice */
	p->se.exec_start = rq_clock_task(rq);
	rq->idle->se.exec_start = p->se.exec_start;
	aufair_resume(rq, p);
}

static inline int select_task_rq_aufair(struct task_struct *p, int cpu, int flags)
{
	/* In exec() the task has the CPU, and may be in mid-turn. */
	return flags & WF_EXEC ? cpu : aufair_select_cpu(p);
}

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_aufair(rq);
	aufair_tick(rq, p);

	/* Frequency governors run only when some class calls this. */
	cpufreq_update_util(rq, 0);
}

/* The task's lag in the fair class must stay worth the same CPU time. */
static void reweight_task_aufair(struct rq *rq, struct task_struct *p,
				 const struct load_weight *lw)
{
	p->se.vlag = div_s64(p->se.vlag * p->se.load.weight, lw->weight);
	p->se.load = *lw;
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_leave(rq, p, AUFAIR_SWITCHED);
}

static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	if (task_current(rq, p))
		resched_curr(rq);
	else if (task_on_rq_queued(p))
		wakeup_preempt(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				int oldprio)
{
}

DEFINE_SCHED_CLASS(aufair) = {
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,

	.wakeup_preempt		= wakeup_preempt_aufair,

	.pick_next_task		= pick_next_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_next_task		= set_next_task_aufair,

#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_common,
#endif

	.task_tick		= task_tick_aufair,

	.reweight_task		= reweight_task_aufair,
	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,

	.get_rr_interval	= get_rr_interval_aufair,
	.update_curr		= update_curr_aufair,
};
`;

/** The rescue's primitives that later kernel lines share. */
export const sharedRescuePrimitives = text`
/* A system call can leave work for its way out, such as closing a file. */
#define aufair_call_unfinished(p) \
	(task_work_pending(p) && syscall_get_nr(p, task_pt_regs(p)) >= 0)
`;

const rescuePrimitives = text`
#define aufair_only_idle(rq)	(nr_above_aufair(rq) == (rq)->cfs.idle_h_nr_running)
${sharedRescuePrimitives}
/* Half a tick. More would put a crowd's oldest loans ahead of a task that wakes. */
static void aufair_note_debt(struct sched_entity *se)
{
	for (; se && !se->on_rq; se = aufair_parent(se))
		se->vlag = -div_u64((u64)TICK_NSEC / 2 * NICE_0_LOAD, se->load.weight);
}

/* The steps of sched_setscheduler(), for a task that is ready. */
static void aufair_switch_class(struct rq *rq, struct task_struct *p,
				const struct sched_class *class)
{
	const struct sched_class *prev_class = p->sched_class;
	bool running = task_current(rq, p);

	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_NOCLOCK);
	if (running)
		put_prev_task(rq, p);
	set_load_weight(p, true);
	p->sched_class = class;
	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_NOCLOCK);
	if (running)
		set_next_task(rq, p);
	check_class_changed(rq, p, prev_class, p->prio);
}
`;

export const rescueGlue: RescueGlue = {
	primitives: rescuePrimitives,
	debt: 'se.vlag',
	otherSignal: [
		'test_tsk_thread_flag(p, TIF_NOTIFY_SIGNAL) ||',
		'\t       (p->jobctl & (JOBCTL_PENDING_MASK | JOBCTL_TRAP_FREEZE))',
	].join('\n'),
};

export const glue: Glue = {
	spellings: {
		random: 'prandom_u32_state(&per_cpu(aufair_rnd_state, cpu_of(rq)))',
		allowed: 'p->cpus_ptr',
		nrAllowed: 'p->nr_cpus_allowed',
		cannotMove: 'task_on_cpu(rq, p) || is_migration_disabled(p)',
		nameWidth: 45,
	},
	primitives,
	operations,
	rescueFile: 'aufair_rescue.c',
};
