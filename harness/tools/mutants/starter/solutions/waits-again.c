// SPDX-License-Identifier: GPL-2.0-only
/*
 * A preempted task waits again, at the tail of the list of the weight that it
 * was picked at, and keeps the rest of its slice. A slice counts down the ticks
 * that hit the task. The running task is in no list. After its slice it rejoins
 * behind the next pick, and draws then. sched_yield() ends the turn.
 */

#include <linux/bitops.h>
#include <linux/log2.h>

static inline int aufair_draw(void)
{
	const u32 mask = roundup_pow_of_two(AUFAIR_NB_WEIGHTS) - 1;
	u32 value;

	/* Throwing away what is too large leaves no bias at all. */
	do {
		value = random32() & mask;
	} while (value >= AUFAIR_NB_WEIGHTS);

	return value;
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	int slot = (weight + aq->zero) % AUFAIR_NB_WEIGHTS;

	set_bit(slot, aq->bitmap);
	list_add_tail(&p->aufair.node, &aq->lists[slot]);
	p->aufair.index = slot;
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	int slot = p->aufair.index;

	list_del_init(&p->aufair.node);
	if (list_empty(&aq->lists[slot]))
		clear_bit(slot, aq->bitmap);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct task_struct *p;
	int slot;

	slot = find_next_bit_wrap(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);
	if (slot == AUFAIR_NB_WEIGHTS)
		return NULL;

	p = list_first_entry_or_null(&aq->lists[slot], struct task_struct,
				     aufair.node);
	if (WARN_ON_ONCE(!p))
		return NULL;

	aufair_del(aq, p);
	p->aufair.weight = (slot + AUFAIR_NB_WEIGHTS - aq->zero) %
			   AUFAIR_NB_WEIGHTS;
	if (p->aufair.weight > 0)
		aq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;

	return p;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	p->aufair.ticks_left = AUFAIR_SLICE_TICKS;
	aufair_add(aq, p, aufair_draw());
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (!list_empty(&p->aufair.node))
		aufair_del(aq, p);
	if (p == aq->turn)
		aq->turn = NULL;
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *curr = aq->turn, *expired = NULL;

	if (curr) {
		if (curr->aufair.ticks_left)
			aufair_add(aq, curr, curr->aufair.weight);
		else
			expired = curr;
	}

	aq->turn = aufair_take_next(aq);

	if (expired) {
		expired->aufair.ticks_left = AUFAIR_SLICE_TICKS;
		aufair_add(aq, expired, aufair_draw());
		/* Nobody else is ready. */
		if (!aq->turn)
			aq->turn = aufair_take_next(aq);
	}

	return aq->turn;
}

static bool aufair_tick(struct task_struct *p)
{
	if (p->aufair.ticks_left)
		p->aufair.ticks_left--;

	return !p->aufair.ticks_left;
}
