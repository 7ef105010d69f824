/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The faults that keep a ready task out of the lists. A signal ends any hold,
 * so that a test which has seen the fault can still kill its tasks and say so.
 */
enum hold { NOT_HELD, FOR_A_WHILE, UNTIL_IDLE, FOR_GOOD };

#define MAX_TASKS	32
#define WHILE_JIFFIES	(5 * AUFAIR_SLICE_TICKS)
#define POLL_NS		(50 * NSEC_PER_MSEC)

static void link_in(struct aufair_rq *q, struct task_struct *p, int weight);
static void take_out(struct aufair_rq *q, struct task_struct *p);

static bool is_singled_out(struct task_struct *p)
{
	return SE(p)->number % 3 == 0;
}

static enum hold hold_on_arrival(struct aufair_rq *q, struct task_struct *p,
				 bool woken)
{
	if (HAS("few-tasks") && q->nr_running > MAX_TASKS)
		return FOR_GOOD;
	if (woken && HAS("never-wakes"))
		return FOR_GOOD;
	if (woken && HAS("some-wake-late") && is_singled_out(p))
		return FOR_A_WHILE;
	if (woken && HAS("some-wake-last") && is_singled_out(p))
		return UNTIL_IDLE;
	return NOT_HELD;
}

static void hold(struct aufair_rq *q, struct task_struct *p, enum hold how)
{
	struct entity *se = SE(p);

	se->hold = how;
	se->since = jiffies;
	se->listed = true;
	list_add_tail(&se->list, &q->held);
	if (!hrtimer_is_queued(&q->poll))
		hrtimer_start(&q->poll, POLL_NS, HRTIMER_MODE_REL_PINNED_HARD);
}

static struct task_struct *first_held_until_idle(struct aufair_rq *q)
{
	struct entity *se;

	list_for_each_entry(se, &q->held, list)
		if (se->hold == UNTIL_IDLE)
			return TASK(se);
	return NULL;
}

static bool hold_is_over(struct entity *se)
{
	struct task_struct *p = TASK(se);

	return task_sigpending(p) || (p->flags & PF_EXITING) ||
	       (se->hold == FOR_A_WHILE &&
		time_after(jiffies, se->since + WHILE_JIFFIES));
}

static enum hrtimer_restart end_holds(struct hrtimer *timer)
{
	struct rq *rq = container_of(timer, struct rq, aufair.poll);
	struct aufair_rq *q = &rq->aufair;
	struct entity *se, *next;

	guard(rq_lock)(rq);
	list_for_each_entry_safe(se, next, &q->held, list) {
		if (hold_is_over(se)) {
			take_out(q, TASK(se));
			link_in(q, TASK(se), 0);
			aufair_note_signal(TASK(se));
			if (!q->turn || fatal_signal_pending(TASK(se)))
				resched_curr(rq);
		}
	}
	if (!list_empty(&q->held))
		hrtimer_start(timer, POLL_NS, HRTIMER_MODE_REL_PINNED_HARD);
	return HRTIMER_NORESTART;
}

static void __init init_holds(struct aufair_rq *q)
{
	INIT_LIST_HEAD(&q->held);
	hrtimer_init(&q->poll, CLOCK_MONOTONIC, HRTIMER_MODE_REL_PINNED_HARD);
	q->poll.function = end_holds;
}
