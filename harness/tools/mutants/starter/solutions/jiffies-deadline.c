// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preemption pauses a turn, but not its clock: a slice is the jiffies that have
 * passed since the pick. The running task is in no list. When its slice is over
 * it draws and rejoins, and the next pick skips it. sched_yield() does nothing.
 */

#include <linux/bitops.h>
#include <linux/jiffies.h>

#define aufair_task_of(ptr) container_of(ptr, struct task_struct, aufair.node)

static inline bool aufair_expired(struct task_struct *p)
{
	return time_after_eq64(get_jiffies_64(), p->aufair.stamp);
}

/* The first list from @start on that has tasks, or AUFAIR_NB_WEIGHTS. */
static unsigned int aufair_find(struct aufair_rq *aq, unsigned int start)
{
	unsigned int bit = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, start);

	if (bit < AUFAIR_NB_WEIGHTS)
		return bit;
	return find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, 0);
}

static inline int aufair_draw(void)
{
	const u32 limit = U32_MAX - U32_MAX % AUFAIR_NB_WEIGHTS;

	for (;;) {
		u32 r = random32();

		if (r < limit)
			return r % AUFAIR_NB_WEIGHTS;
	}
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	unsigned int bit = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;

	WARN_ON_ONCE(p->aufair.listed);
	list_add_tail(&p->aufair.node, &aq->lists[bit]);
	__set_bit(bit, aq->bitmap);
	p->aufair.index = bit;
	p->aufair.listed = true;
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	struct list_head *head = &aq->lists[p->aufair.index];

	list_del_init(&p->aufair.node);
	p->aufair.listed = false;
	if (list_empty(head))
		__clear_bit(p->aufair.index, aq->bitmap);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	unsigned int bit = aufair_find(aq, aq->zero);
	struct task_struct *p;

	if (bit >= AUFAIR_NB_WEIGHTS)
		return NULL;

	/* Even a task that is skipped must not age below 0. */
	if (list_empty(&aq->lists[aq->zero]))
		aq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;

	/*
	 * aq->last has just joined a tail, so at a head it has the list to
	 * itself. If no other list has tasks, the search comes back to it.
	 */
	p = aufair_task_of(aq->lists[bit].next);
	if (p == aq->last) {
		bit = aufair_find(aq, bit + 1);
		p = aufair_task_of(aq->lists[bit].next);
	}

	aufair_del(aq, p);
	return p;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	aufair_add(aq, p, aufair_draw());
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (p->aufair.listed)
		aufair_del(aq, p);
	else
		aq->turn = NULL;
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *p = aq->turn;

	if (p && !aufair_expired(p))
		return p;
	if (p)
		aufair_add(aq, p, aufair_draw());

	aq->last = p;
	p = aufair_take_next(aq);
	aq->last = NULL;

	if (!WARN_ON_ONCE(!p))
		p->aufair.stamp = get_jiffies_64() + AUFAIR_SLICE_TICKS;
	aq->turn = p;
	return p;
}

static bool aufair_tick(struct task_struct *p)
{
	return aufair_expired(p);
}
