import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** The code that implements the rules: how a task joins the queue, which task is picked, and when a turn ends. */
export const turns = ({nrAllowed}: Spellings): string => text`
/*
 * Turns. All of this runs under the run queue's lock.
 *
 * A slice is measured in the CPU time that the task received, not in the
 * ticks that happened to hit it. A higher class that wakes in step with the
 * tick could otherwise hide every tick, and the turn would never end.
 */

atomic_t aufair_trace_serial;

/* Turns end on a tick; this rounds to the nearest one. */
static inline bool aufair_slice_spent(struct task_struct *p)
{
	return aufair_slice_left(p) < (s64)TICK_NSEC / 2;
}

/* @p waits for a turn, with a new weight and a whole slice. */
static inline void aufair_join(struct rq *rq, struct task_struct *p)
{
	unsigned int weight = aufair_draw(rq);

	p->aufair.slice_end = p->se.sum_exec_runtime + (u64)AUFAIR_SLICE_TICKS * TICK_NSEC;
	p->aufair.state = AUFAIR_WAITING;
	aufair_queue_add(&rq->aufair.queue, &p->aufair, weight);
	trace_aufair_join(cpu_of(rq), p, weight);
}

static inline void aufair_end_turn(struct rq *rq, enum aufair_reason why)
{
	struct task_struct *p = rq->aufair.curr;

	if (why == AUFAIR_EXPIRED)
		aufair_rescue_hurry(p);
	rq->aufair.curr = NULL;
	rq->aufair.last = p;
	p->aufair.state = AUFAIR_DONE;
	trace_aufair_end(cpu_of(rq), p, why);
}

static inline void aufair_pause(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.state == AUFAIR_RUNNING) {
		p->aufair.state = AUFAIR_PAUSED;
		trace_aufair_pause(cpu_of(rq), p);
		aufair_rescue_notice(rq, p);
	}
}

static inline void aufair_resume(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.state == AUFAIR_PAUSED) {
		p->aufair.state = AUFAIR_RUNNING;
		trace_aufair_resume(cpu_of(rq), p);
	}
}

/* Who runs next. The caller has checked that some task is ready. */
static inline struct task_struct *aufair_pick(struct rq *rq)
{
	struct aufair_rq *aq = &rq->aufair;
	struct task_struct *p = aq->curr;

	/* A turn that a higher class interrupted goes on first. */
	if (p) {
		if (!aufair_slice_spent(p)) {
			aufair_resume(rq, p);
			return p;
		}
		aufair_end_turn(rq, AUFAIR_EXPIRED);
	}

	/* The last task sits this pick out, unless it is alone. */
	if (aq->nr_running == 1 && aq->last) {
		aufair_join(rq, aq->last);
		aq->last = NULL;
	}

	p = container_of(aufair_queue_pick(&aq->queue), struct task_struct, aufair);
	p->aufair.state = AUFAIR_RUNNING;
	aq->curr = p;
	trace_aufair_pick(cpu_of(rq), p);

	if (aq->last) {
		aufair_join(rq, aq->last);
		aq->last = NULL;
	}
	return p;
}

/*
 * A task that switches itself to AUFAIR is on the CPU without a turn until
 * it reschedules. So the tick and sched_yield() check who has the turn.
 */
static inline void aufair_tick(struct rq *rq, struct task_struct *p)
{
	if (p == rq->aufair.curr && aufair_slice_spent(p)) {
		aufair_end_turn(rq, AUFAIR_EXPIRED);
		aufair_rescue_notice(rq, p);
		resched_curr(rq);
	}
}

static void yield_task_aufair(struct rq *rq)
{
	if (rq->curr == rq->aufair.curr)
		aufair_end_turn(rq, AUFAIR_YIELDED);
}

static inline bool aufair_queued(struct task_struct *p)
{
	return p->aufair.state != AUFAIR_OUT && p->aufair.state != AUFAIR_MOVING;
}

/* Keeps pinned tasks out of the balancer's sight. */
static inline void aufair_update_movable(struct rq *rq, struct task_struct *p)
{
	if (!aufair_queued(p) || ${nrAllowed} == 1)
		list_del_init(&p->aufair.movable);
	else if (list_empty(&p->aufair.movable))
		list_add_tail(&p->aufair.movable, &rq->aufair.movable);
}

/*
 * The core also dequeues and enqueues a task to change its nice value,
 * affinity or cgroup. Such a dequeue leaves the task where it is, so there
 * is nothing to restore here, and a loop of such calls wins nothing.
 */
static inline void aufair_arrive(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.state == AUFAIR_OUT) {
		aufair_join(rq, p);
	} else if (p->aufair.state == AUFAIR_MOVING) {
		p->aufair.state = AUFAIR_WAITING;
		aufair_queue_add(&rq->aufair.queue, &p->aufair,
				 p->aufair.weight);
		trace_aufair_migrate(cpu_of(rq), p);
	}
	aufair_update_movable(rq, p);
	aufair_rescue_notice(rq, p);
}

/*
 * A task that migrates or is rescued takes its weight and the rest of its
 * slice along. One whose turn is over has neither, and draws on arrival.
 */
static inline void aufair_leave(struct rq *rq, struct task_struct *p,
				enum aufair_reason why)
{
	struct aufair_rq *aq = &rq->aufair;
	bool moving = (why == AUFAIR_MIGRATED || why == AUFAIR_RESCUED) &&
		      p != aq->last;

	if (!aufair_queued(p))
		return;

	aufair_rescue_leave(p);
	if (p == aq->curr)
		aufair_end_turn(rq, why);
	if (p == aq->last)
		aq->last = NULL;
	else
		aufair_queue_take(&aq->queue, &p->aufair, p->aufair.index);

	p->aufair.state = moving ? AUFAIR_MOVING : AUFAIR_OUT;
	p->aufair.from_cpu = cpu_of(rq);
	aufair_update_movable(rq, p);
	trace_aufair_leave(cpu_of(rq), p, why);
}

static unsigned int get_rr_interval_aufair(struct rq *rq, struct task_struct *p)
{
	return AUFAIR_SLICE_TICKS;
}

void __init init_aufair_rq(struct aufair_rq *aq)
{
	int i;

	for (i = 0; i < AUFAIR_NB_WEIGHTS; i++)
		INIT_LIST_HEAD(&aq->queue.lists[i]);
	INIT_LIST_HEAD(&aq->movable);
	INIT_LIST_HEAD(&aq->awaited);
	INIT_LIST_HEAD(&aq->others);
#ifndef CONFIG_SCHED_AUFAIR_RESCUE
	printk_once(KERN_NOTICE "AUFAIR: no rescue, tasks can starve in the kernel\n");
#endif
}

/* A new task is like one that has just left: its state is AUFAIR_OUT. */
void init_aufair_task(struct task_struct *p)
{
	memset(&p->aufair, 0, sizeof(p->aufair));
	INIT_LIST_HEAD(&p->aufair.movable);
	INIT_LIST_HEAD(&p->aufair.scan);
	aufair_rescue_leave(p);
}
`;
