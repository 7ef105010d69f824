import type {Spellings} from './spellings.js';
import {text} from './text.js';

export type LineOperations = {
	/** The includes and definitions that the shared code needs on this line. */
	preamble: string;
	/** The operations whose signatures or duties differ between lines. */
	operations: string;
};

/** Returns the file of the class's operations, which has all that this project adds to the exercise. */
export const operationsSource = ({stem}: Spellings, {preamble, operations}: LineOperations): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * The operations of the AUFAIR class. They turn the scheduler core's calls
 * into those of the eight functions in ${stem}.c, which includes this file.
 * The run queue is locked throughout.
 */

${preamble}+2 #include "${stem}_balance.c"
+2
void init_aufair_rq(struct aufair_rq *aq)
{
	int i;

	for (i = 0; i < AUFAIR_NB_WEIGHTS; i++)
		INIT_LIST_HEAD(&aq->lists[i]);
+2	INIT_LIST_HEAD(&aq->movable);
+4	INIT_LIST_HEAD(&aq->watched);
+4 #ifndef CONFIG_SCHED_AUFAIR_RESCUE
+4	printk_once(KERN_NOTICE "AUFAIR: no rescue, tasks can starve in the kernel\n");
+4 #endif
}

+2 void init_aufair_task(struct task_struct *p)
+2 {
+2	memset(&p->aufair, 0, sizeof(p->aufair));
+2	INIT_LIST_HEAD(&p->aufair.movable);
+4	p->aufair.due = get_jiffies_64() + AUFAIR_RESCUE_DELAY;
+2 }
+2
+2 /* Why a turn ends, or a task leaves its queue. */
+2 enum aufair_reason {
+3	AUFAIR_EXPIRED,
+3	AUFAIR_YIELDED,
+2	AUFAIR_BLOCKED,
+2	AUFAIR_SWITCHED,
+2	AUFAIR_MIGRATED,
+4	AUFAIR_RESCUED,
+2 };
+2
+2 /* The weight that the list of @p stands for, while list @zero stands for 0. */
+2 static int aufair_weight_of(struct task_struct *p, int zero)
+2 {
+2	int weight = p->aufair.index - zero;
+2
+2	return weight < 0 ? weight + AUFAIR_NB_WEIGHTS : weight;
+2 }
+2
+2 /* After its slice, a task is still aq->turn until the next pick. */
+2 static bool aufair_in_turn(struct rq *rq, struct task_struct *p)
+2 {
+2	return p == rq->aufair.turn && p->aufair.ticks_left > 0;
+2 }
+2
+3 /* What is left of the turn that @p has, or the length of its next one. */
+3 static int aufair_ticks_left(struct rq *rq, struct task_struct *p)
+3 {
+3	if (p == rq->aufair.turn)
+3		return max(p->aufair.ticks_left, 0);
+3	return p->aufair.ticks_kept ?: AUFAIR_SLICE_TICKS;
+3 }
+3
/*
 * The core also dequeues and enqueues a task to change its nice value or its
 * affinity. These two keep that from looking like a new arrival.
 */
static void aufair_note_arrival(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.arrived)
		return;

-2	aufair_arrive(&rq->aufair, p);
+2	if (p->aufair.moving) {
+2		aufair_add(&rq->aufair, p, p->aufair.weight);
+3		trace_aufair_migrate(p, aufair_ticks_left(rq, p));
+2	} else {
+2		p->aufair.ticks_kept = 0;
+2		aufair_arrive(&rq->aufair, p);
+3		trace_aufair_join(p, aufair_weight_of(p, rq->aufair.zero));
+2	}
+4	aufair_rescue_arrive(rq, p);
	p->aufair.arrived = true;
}

-2 static void aufair_note_leaving(struct rq *rq, struct task_struct *p)
+2 static void aufair_note_leaving(struct rq *rq, struct task_struct *p,
+2				enum aufair_reason why)
{
	if (!p->aufair.arrived)
		return;

+3	if (aufair_in_turn(rq, p))
+3		trace_aufair_end(p, why, p->aufair.ticks_left);
+3	trace_aufair_leave(p, why, aufair_ticks_left(rq, p));
+3	p->aufair.from_cpu = cpu_of(rq);
+3
+2	/*
+2	 * A move neither costs a task its age nor refills its slice. One whose
+2	 * turn is over has nothing to take along, and draws on arrival.
+2	 */
+2	p->aufair.moving = why != AUFAIR_BLOCKED && why != AUFAIR_SWITCHED;
+2	if (p != rq->aufair.turn)
+2		p->aufair.weight = aufair_weight_of(p, rq->aufair.zero);
+2	else if (aufair_in_turn(rq, p))
+2		p->aufair.ticks_kept = p->aufair.ticks_left;
+2	else
+2		p->aufair.moving = false;
+2
+2	list_del_init(&p->aufair.movable);
+4	aufair_rescue_leave(p, why == AUFAIR_BLOCKED);
	aufair_leave(&rq->aufair, p);
	p->aufair.arrived = false;
}

/* How far aufair_tick() has been told of the CPU time of aq->turn. */
static DEFINE_PER_CPU(u64, aufair_counted);

/*
 * Calls aufair_tick() for each tick of CPU time, rounded to the nearest, and
 * returns whether the slice has ended. Counting the timer's interrupts would
 * not do: a higher class that wakes in step with them could hide them all.
 */
static bool count_ticks_aufair(struct rq *rq)
{
	u64 *counted = &per_cpu(aufair_counted, cpu_of(rq));
	struct task_struct *p = rq->aufair.turn;
	bool ended = false;

	while (!ended && p->se.sum_exec_runtime >= *counted + TICK_NSEC / 2) {
		*counted += TICK_NSEC;
		ended = aufair_tick(p);
	}
+3
+3	/* Below 0, the turn was over before this tick. */
+3	if (ended && p->aufair.ticks_left == 0)
+3		trace_aufair_end(p, AUFAIR_EXPIRED, 0);
	return ended;
}

+3 static void aufair_trace_pause(struct rq *rq, struct task_struct *p)
+3 {
+3	if (aufair_in_turn(rq, p)) {
+3		trace_aufair_pause(p, p->aufair.ticks_left);
+3		rq->aufair.paused = true;
+3	}
+3 }
+3
+3 static void aufair_trace_resume(struct rq *rq, struct task_struct *p)
+3 {
+3	if (rq->aufair.paused && p == rq->aufair.turn) {
+3		trace_aufair_resume(p, p->aufair.ticks_left);
+3		rq->aufair.paused = false;
+3	}
+3 }
+3
+2 /* Notes the weight at which @p was picked, and lets it finish a cut slice. */
+2 static void aufair_begin_turn(struct task_struct *p, int zero)
+2 {
+2	p->aufair.weight = aufair_weight_of(p, zero);
+2	if (p->aufair.ticks_kept) {
+2		p->aufair.ticks_left = p->aufair.ticks_kept;
+2		p->aufair.ticks_kept = 0;
+2	}
+2 }
+2
+3 /* @last, if any, has rejoined: before the pick if it was alone, else after it. */
+3 static void aufair_trace_pick(struct rq *rq, struct task_struct *last,
+3			      struct task_struct *next)
+3 {
+3	if (last == next)
+3		trace_aufair_join(last, last->aufair.weight);
+3	trace_aufair_pick(next, next->aufair.ticks_left);
+3	if (last && last != next)
+3		trace_aufair_join(last, aufair_weight_of(last, rq->aufair.zero));
+3	rq->aufair.paused = false;
+3 }
+3
/* A pick ages the queue, so the core must run the task that it gets. */
static struct task_struct *next_task_aufair(struct rq *rq)
{
	struct task_struct *last = rq->aufair.turn, *next;
+2	int zero = rq->aufair.zero;
+2	bool goes_on;

	if (!rq->aufair.nr_running)
		return NULL;

	/* A paused turn may have had no tick of the timer at all. */
	if (last && last != rq->curr)
		count_ticks_aufair(rq);

+2	goes_on = last && aufair_in_turn(rq, last);
	next = aufair_pick(&rq->aufair);
	if (next && next != last)
		per_cpu(aufair_counted, cpu_of(rq)) = next->se.sum_exec_runtime;
+2
+2	if (!goes_on)
+2		aufair_begin_turn(next, zero);
+3	if (goes_on)
+3		aufair_trace_resume(rq, next);
+3	else
+3		aufair_trace_pick(rq, last, next);
	return next;
}

/* sched_yield() gives up the rest of the slice. */
static void yield_task_aufair(struct rq *rq)
{
+3	if (aufair_in_turn(rq, rq->curr))
+3		trace_aufair_end(rq->curr, AUFAIR_YIELDED, rq->curr->aufair.ticks_left);
	if (rq->curr == rq->aufair.turn)
		rq->curr->aufair.ticks_left = 0;
}

static unsigned int get_rr_interval_aufair(struct rq *rq, struct task_struct *p)
{
	return AUFAIR_SLICE_TICKS;
}

${operations}+3
+3 #include "${stem}_debug.c"
+4 #ifdef CONFIG_SCHED_AUFAIR_RESCUE
+4 #include "${stem}_rescue.c"
+4 #endif
`;
