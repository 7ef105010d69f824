// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preemption pauses a turn. A slice is CPU time, so it ends with the first tick
 * or pick that finds it used up. The running task is in no list. It draws its
 * next weight as it is picked, and rejoins after the next pick. sched_yield()
 * ends the turn: ticks_left serves only to notice that.
 */

#include <linux/jiffies.h>
#include <linux/printk.h>

#define AUFAIR_SLICE_NS		((u64)AUFAIR_SLICE_TICKS * TICK_NSEC)
#define AUFAIR_RING(i)		((i) % AUFAIR_NB_WEIGHTS)
#define AUFAIR_LIST(aq, p)	(&(aq)->lists[(p)->aufair.index])
#define AUFAIR_HEAD(aq, i) \
	list_entry((aq)->lists[i].next, struct task_struct, aufair.node)

static void aufair_begin_turn(struct aufair_rq *aq, struct task_struct *p)
{
	aq->turn = p;
	p->aufair.stamp = p->se.sum_exec_runtime + AUFAIR_SLICE_NS;
	p->aufair.ticks_left = 1;
}

static bool aufair_turn_over(const struct task_struct *p)
{
	return !p->aufair.ticks_left ||
	       p->se.sum_exec_runtime >= p->aufair.stamp;
}

static inline int aufair_draw(void)
{
	return ((u64)random32() * AUFAIR_NB_WEIGHTS) >> 32;
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	p->aufair.index = AUFAIR_RING(aq->zero + weight);
	if (list_empty(AUFAIR_LIST(aq, p)))
		__set_bit(p->aufair.index, aq->bitmap);
	list_add_tail(&p->aufair.node, AUFAIR_LIST(aq, p));
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	list_del(&p->aufair.node);
	if (list_empty(AUFAIR_LIST(aq, p)))
		__clear_bit(p->aufair.index, aq->bitmap);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	unsigned long i;

	for_each_set_bit_wrap(i, aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero) {
		struct task_struct *p = AUFAIR_HEAD(aq, i);

		aufair_del(aq, p);
		if (p->aufair.index != aq->zero)
			aq->zero = AUFAIR_RING(aq->zero + 1);
		return p;
	}

	return NULL;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	/* A plain printk() could wake a task under the run queue's lock. */
	if (!p->aufair.stamp)
		printk_deferred(KERN_DEBUG "aufair: %s/%d is new\n", p->comm,
				p->pid);

	aufair_add(aq, p, aufair_draw());
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (p == aq->turn) {
		aq->turn = NULL;
		return;
	}

	aufair_del(aq, p);
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *prev = aq->turn, *next;

	if (prev && !aufair_turn_over(prev))
		return prev;

	next = aufair_take_next(aq);
	if (prev && next)
		aufair_add(aq, prev, prev->aufair.weight);
	if (!next)
		next = prev;

	aufair_begin_turn(aq, next);
	next->aufair.weight = aufair_draw();

	return next;
}

static bool aufair_tick(struct task_struct *p)
{
	return aufair_turn_over(p);
}
