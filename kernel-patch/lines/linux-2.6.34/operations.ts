import type {LineOperations} from '../../templates/operations.js';
import {text} from '../../templates/text.js';

export const operations: LineOperations = {
	preamble: text`
+2 #define rq_lockp(rq)	(&(rq)->lock)
+2
`,
	operations: text`
static void aufair_charge(struct rq *rq, struct task_struct *p)
{
	u64 delta = max_t(s64, rq->clock - p->se.exec_start, 0);

	p->se.exec_start = rq->clock;
	p->se.sum_exec_runtime += delta;
	account_group_exec_runtime(p, delta);
	cpuacct_charge(p, delta);
}

+2 /*
+2  * Whether schedule() should look for fair tasks on other CPUs. An idle CPU does
+2  * when its last task leaves, and when one that woke it was pulled away. It does
+2  * not because one turn follows another.
+2  */
+2 static inline bool aufair_newly_idle(struct rq *rq, struct task_struct *prev)
+2 {
+2	if (rq->nr_running != rq->aufair.nr_running)
+2		return false;
+2	if (aufair_task(prev))
+2		return aufair_in_turn(rq, prev);
+2	return prev != rq->idle || !rq->nr_running;
+2 }
+2
static void enqueue_task_aufair(struct rq *rq, struct task_struct *p,
				int wakeup, bool head)
{
+4	/*
+4	 * The fair class leaves a vruntime absolute in a task that sleeps, and
+4	 * relative in one that is ready. Only 0 is safe to hand back as either.
+4	 */
+4	p->se.vruntime = 0;
+4
	aufair_note_arrival(rq, p);
+2	aufair_update_movable(rq, p);
	rq->aufair.nr_running++;
}

/*
 * A task that does not sleep comes back, or migrate_task_aufair() or
 * switched_from_aufair() follows.
 */
static void dequeue_task_aufair(struct rq *rq, struct task_struct *p, int sleep)
{
	if (sleep)
-2		aufair_note_leaving(rq, p);
+2		aufair_note_leaving(rq, p, AUFAIR_BLOCKED);
	rq->aufair.nr_running--;
}

/* R8: a higher class preempts. R7: another AUFAIR task does not. */
static void check_preempt_curr_aufair(struct rq *rq, struct task_struct *p,
				      int flags)
{
	if (!aufair_task(p))
		resched_task(rq->curr);
}

static struct task_struct *pick_next_task_aufair(struct rq *rq)
{
	struct task_struct *p = next_task_aufair(rq);

	if (p)
		p->se.exec_start = rq->clock;
	return p;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_charge(rq, p);
+3	aufair_trace_pause(rq, p);
}

static void set_curr_task_aufair(struct rq *rq)
{
	rq->curr->se.exec_start = rq->clock;
+3	aufair_trace_resume(rq, rq->curr);
}

#ifdef CONFIG_SMP
static int select_task_rq_aufair(struct task_struct *p, int sd_flag, int flags)
{
-2	/* There is no balancing: a task stays where it was. */
-2	return task_cpu(p);
+2	/* In exec() the task has the CPU, and may be in mid-turn. */
+2	return sd_flag & SD_BALANCE_EXEC ? task_cpu(p) : aufair_select_cpu(p);
}

/* From set_task_cpu(). For a ready task, both run queues are locked. */
static void migrate_task_aufair(struct task_struct *p)
{
-2	aufair_note_leaving(task_rq(p), p);
+2	aufair_note_leaving(task_rq(p), p, AUFAIR_MIGRATED);
}
#endif

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	aufair_charge(rq, p);
	if (p != rq->aufair.turn || count_ticks_aufair(rq))
		resched_task(p);
+2
+2	/* R8: a task can get ready without a check for preemption. */
+2	if (nr_above_aufair(rq))
+2		resched_task(p);
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p,
				 int running)
{
-2	aufair_note_leaving(rq, p);
+2	aufair_note_leaving(rq, p, AUFAIR_SWITCHED);
}

/* A task that enters while it runs has to wait for a turn like any other. */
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
`,
};
