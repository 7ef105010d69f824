import type {LineOperations} from '../../templates/operations.js';
import {text} from '../../templates/text.js';

type Differences = {
	pickParameters: string;
	/** The type in which ->prio_changed() gets the old priority. */
	priority: string;
	/** Lines of patch 2 that let the idle class do its accounting. */
	idleAccounting: string;
};

const preamble = text`
+3 #define CREATE_TRACE_POINTS
+3 #include <trace/events/aufair.h>
+3
+3 atomic_t aufair_trace_serial;
+3
+2 DEFINE_STATIC_KEY_FALSE(aufair_used_key);
+2
`;

/** Returns the operations of 6.12 and later lines. */
export const operationsWith = ({pickParameters, priority, idleAccounting}: Differences): LineOperations => ({
	preamble,
	operations: text`
static void update_curr_aufair(struct rq *rq)
{
	update_curr_common(rq);
+2
+2	/*
+2	 * To higher classes, our time is idle time. Above all the fair class's
+2	 * deadline server must see it so, or it takes that class for starved
+2	 * and lets it preempt real-time tasks. The idle class keeps those books.
+2	 */
${idleAccounting}
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	aufair_note_arrival(rq, p);
+2	aufair_update_movable(rq, p);
	rq->aufair.nr_running++;
	add_nr_running(rq, 1);
}

/* After DEQUEUE_SAVE the task comes back, or switched_from_aufair() follows. */
static bool dequeue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
-2	if (!(flags & DEQUEUE_SAVE))
-2		aufair_note_leaving(rq, p);
+2	if (flags & DEQUEUE_SLEEP)
+2		aufair_note_leaving(rq, p, AUFAIR_BLOCKED);
+2	else if (!(flags & DEQUEUE_SAVE))
+2		aufair_note_leaving(rq, p, AUFAIR_MIGRATED);
	rq->aufair.nr_running--;
	sub_nr_running(rq, 1);
	return true;
}

/* R7: AUFAIR tasks do not preempt each other. R8 is the core's business. */
static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
}

-2 static struct task_struct *pick_task_aufair(${pickParameters})
+2 /* Between two AUFAIR tasks the core calls only this, so it charges them too. */
+2 struct task_struct *pick_task_aufair(${pickParameters})
{
-2	return next_task_aufair(rq);
+2	struct task_struct *next;
+2
+2	if (aufair_task(rq->curr))
+2		update_curr_common(rq);
+2	next = next_task_aufair(rq);
+2	if (next)
+2		next->se.exec_start = rq_clock_task(rq);
+2	return next;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p,
				 struct task_struct *next)
{
	update_curr_aufair(rq);
+3	aufair_trace_pause(rq, p);
}

static void set_next_task_aufair(struct rq *rq, struct task_struct *p,
				 bool first)
{
	p->se.exec_start = rq_clock_task(rq);
+2	rq->idle->se.exec_start = p->se.exec_start;
+3	aufair_trace_resume(rq, p);
}

static inline int select_task_rq_aufair(struct task_struct *p, int cpu, int flags)
{
-2	/* There is no balancing: a task stays where it was. */
-2	return cpu;
+2	/* In exec() the task has the CPU, and may be in mid-turn. */
+2	return flags & WF_EXEC ? cpu : aufair_select_cpu(p);
}

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_aufair(rq);
	if (p != rq->aufair.turn || count_ticks_aufair(rq))
		resched_curr(rq);
+2
+2	/* R8: a task can get ready without a check for preemption. */
+2	if (nr_above_aufair(rq))
+2		resched_curr(rq);
+2
+2	/* Frequency governors run only when some class calls this. */
+2	cpufreq_update_util(rq, 0);
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p)
{
-2	aufair_note_leaving(rq, p);
+2	aufair_note_leaving(rq, p, AUFAIR_SWITCHED);
}

/* A task that enters while it runs has to wait for a turn like any other. */
static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	if (task_current(rq, p))
		resched_curr(rq);
	else if (task_on_rq_queued(p))
		wakeup_preempt(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				${priority} oldprio)
{
}
`,
});
