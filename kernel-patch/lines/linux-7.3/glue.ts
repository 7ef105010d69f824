import type {Glue} from '../../templates/class.js';
import type {RescueGlue} from '../../templates/rescue.js';
import {text} from '../../templates/text.js';
import {glue as earlier, rescueGlue as earlierRescue, sharedRescuePrimitives} from '../linux-6.12/glue.js';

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
	idle_sched_class.update_curr(rq);
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	aufair_arrive(rq, p);
	rq->aufair.nr_running++;
	add_nr_running(rq, 1);
}

/*
 * After DEQUEUE_SAVE the task comes back before the lock is dropped. If its
 * class changes, the core calls switched_from_aufair() in between.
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

/* @p may be of a higher class, which the core handles. Ours never preempt. */
static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
}

/*
 * A pick ages the queue and cannot be taken back. Only core scheduling and
 * proxy execution would do that, and Kconfig rules them out.
 */
struct task_struct *pick_task_aufair(struct rq *rq, struct rq_flags *rf)
{
	struct task_struct *next;

	if (!rq->aufair.nr_running)
		return NULL;

	/* Charge the running task first: the pick may hand it a new slice. */
	if (aufair_task(rq->curr))
		update_curr_common(rq);

	next = aufair_pick(rq);
	next->se.exec_start = rq_clock_task(rq);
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

static int select_task_rq_aufair(struct task_struct *p, int cpu, int flags)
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

static void switched_from_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_leave(rq, p, AUFAIR_SWITCHED);
}

/*
 * A running task has to wait for a turn like any other. The core sees to that
 * if its class has changed, but sched_setattr() can also get here without.
 */
static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	if (task_current(rq, p))
		resched_curr(rq);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				u64 oldprio)
{
}

DEFINE_SCHED_CLASS(aufair) = {
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,

	.wakeup_preempt		= wakeup_preempt_aufair,

	.pick_task		= pick_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_next_task		= set_next_task_aufair,

	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_common,

	.task_tick		= task_tick_aufair,

	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,

	.get_rr_interval	= get_rr_interval_aufair,
	.update_curr		= update_curr_aufair,
};
`;

const rescuePrimitives = text`
#define aufair_only_idle(rq)	(nr_above_aufair(rq) == (rq)->cfs.h_nr_idle)
${sharedRescuePrimitives}
/*
 * Half a tick. More would put a crowd's oldest loans ahead of a task that
 * wakes. Here cgroups have no lag of their own: their weights are in the task's.
 */
static void aufair_note_debt(struct sched_entity *se)
{
	se->vlag = -div_u64((u64)TICK_NSEC / 2 * NICE_0_LOAD, se->h_load.weight);
}

static void aufair_switch_class(struct rq *rq, struct task_struct *p,
				const struct sched_class *class)
{
	scoped_guard(sched_change, p,
		     DEQUEUE_SAVE | DEQUEUE_CLASS | DEQUEUE_NOCLOCK) {
		set_load_weight(p, true);
		p->sched_class = class;
	}
}
`;

export const rescueGlue: RescueGlue = {...earlierRescue, primitives: rescuePrimitives};

export const glue: Glue = {...earlier, operations};
