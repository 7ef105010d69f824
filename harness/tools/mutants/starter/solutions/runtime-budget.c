// SPDX-License-Identifier: GPL-2.0-only
/*
 * A preempted task waits again, at the tail of the list of the weight that it
 * was picked at, and keeps the rest of its slice. A slice is CPU time, rounded
 * to the nearest tick. The running task stays in its list. After its slice it
 * steps out, rejoins behind the next pick, and draws then. sched_yield() ends
 * the turn.
 */

#include <linux/jiffies.h>
#include <linux/math64.h>

enum { AUFAIR_LAST = AUFAIR_NB_WEIGHTS - 1 };

static inline struct task_struct *aufair_owner(struct sched_aufair_entity *se)
{
	return container_of(se, struct task_struct, aufair);
}

/* Brings ticks_left up to date. Once it is 0, it stays 0. */
static int aufair_budget(struct task_struct *p)
{
	struct sched_aufair_entity *se = &p->aufair;
	u64 ran = p->se.sum_exec_runtime - se->stamp;
	u64 ticks = div_u64(ran + TICK_NSEC / 2, TICK_NSEC);

	if (ticks >= AUFAIR_SLICE_TICKS)
		se->ticks_left = 0;
	else if (se->ticks_left)
		se->ticks_left = AUFAIR_SLICE_TICKS - ticks;

	return se->ticks_left;
}

static inline int aufair_draw(void)
{
	return (int)(random32() % (u32)AUFAIR_NB_WEIGHTS);
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	struct sched_aufair_entity *se = &p->aufair;

	se->index = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;
	list_add_tail(&se->node, &aq->lists[se->index]);
	bitmap_set(aq->bitmap, se->index, 1);
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	struct sched_aufair_entity *se = &p->aufair;

	list_del_init(&se->node);
	if (list_empty(&aq->lists[se->index]))
		bitmap_clear(aq->bitmap, se->index, 1);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct sched_aufair_entity *se;
	int pos, weight;

	pos = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);
	weight = pos - aq->zero;
	if (pos > AUFAIR_LAST) {
		pos = find_first_bit(aq->bitmap, aq->zero);
		if (pos >= aq->zero)
			return NULL;
		weight += pos;
	}

	se = list_first_entry(&aq->lists[pos], typeof(*se), node);
	se->weight = weight;
	if (weight)
		aq->zero = aq->zero == AUFAIR_LAST ? 0 : aq->zero + 1;

	return aufair_owner(se);
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	/* Its next pick starts a slice. */
	p->aufair.ticks_left = 0;
	aufair_add(aq, p, aufair_draw());
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (aq->turn == p)
		aq->turn = NULL;
	aufair_del(aq, p);
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *done = aq->turn, *next;

	if (done) {
		aufair_del(aq, done);
		if (aufair_budget(done)) {
			aufair_add(aq, done, done->aufair.weight);
			done = NULL;
		}
	}

	next = aufair_take_next(aq);
	if (done)
		aufair_add(aq, done, aufair_draw());
	if (!next)
		next = aufair_take_next(aq);

	if (!next->aufair.ticks_left) {
		next->aufair.ticks_left = AUFAIR_SLICE_TICKS;
		next->aufair.stamp = next->se.sum_exec_runtime;
	}
	aq->turn = next;

	return next;
}

static bool aufair_tick(struct task_struct *p)
{
	return aufair_budget(p) == 0;
}
