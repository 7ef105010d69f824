// SPDX-License-Identifier: GPL-2.0-only
/* A bit behind the last ends every search, as in the O(1) scheduler. The zero index counts on. */

static inline int aufair_draw(void)
{
	return random32() % AUFAIR_NB_WEIGHTS;
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	int index = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;

	p->aufair.index = index;
	list_add_tail(&p->aufair.node, &aq->lists[index]);
	__set_bit(index, aq->bitmap);
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	list_del(&p->aufair.node);
	if (list_empty(&aq->lists[p->aufair.index]))
		__clear_bit(p->aufair.index, aq->bitmap);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	int zero = aq->zero % AUFAIR_NB_WEIGHTS;
	struct task_struct *p;
	int index;

	__set_bit(AUFAIR_NB_WEIGHTS, aq->bitmap);
	index = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS + 1, zero);
	if (index == AUFAIR_NB_WEIGHTS)
		index = sched_find_first_bit(aq->bitmap);
	if (index == AUFAIR_NB_WEIGHTS)
		return NULL;

	p = list_first_entry(&aq->lists[index], struct task_struct,
			     aufair.node);
	aufair_del(aq, p);
	if (index != zero)
		aq->zero++;
	return p;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	aufair_add(aq, p, aufair_draw());
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (aq->turn == p)
		aq->turn = NULL;
	else
		aufair_del(aq, p);
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *prev = aq->turn;
	struct task_struct *next;

	if (prev && prev->aufair.ticks_left > 0)
		return prev;

	next = aufair_take_next(aq);
	if (!next)
		next = prev;
	else if (prev)
		aufair_add(aq, prev, aufair_draw());

	next->aufair.ticks_left = AUFAIR_SLICE_TICKS;
	aq->turn = next;
	return next;
}

static bool aufair_tick(struct task_struct *p)
{
	return --p->aufair.ticks_left <= 0;
}
