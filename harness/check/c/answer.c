// SPDX-License-Identifier: GPL-2.0-only
/*
 * An answer to the starter's exercise. The check runs a function of it in place
 * of a faulty one, so that it can judge the solution's other functions.
 */

static int aufair_draw(void)
{
	return random32() % AUFAIR_NB_WEIGHTS;
}

static void aufair_add(struct aufair_rq *aq, struct task_struct *p, int weight)
{
	p->aufair.index = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;
	list_add_tail(&p->aufair.node, &aq->lists[p->aufair.index]);
	__set_bit(p->aufair.index, aq->bitmap);
}

static void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	BUG_ON(list_empty(&p->aufair.node));
	list_del_init(&p->aufair.node);
	if (list_empty(&aq->lists[p->aufair.index]))
		__clear_bit(p->aufair.index, aq->bitmap);
}

static struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	int index = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);
	struct task_struct *p;

	if (index >= AUFAIR_NB_WEIGHTS)
		index = find_first_bit(aq->bitmap, AUFAIR_NB_WEIGHTS);
	if (index >= AUFAIR_NB_WEIGHTS)
		return NULL;

	p = list_first_entry(&aq->lists[index], struct task_struct, aufair.node);
	aufair_del(aq, p);
	if (index != aq->zero)
		aq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;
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
	struct task_struct *last = aq->turn;

	if (last && last->aufair.ticks_left > 0)
		return last;

	aq->turn = aufair_take_next(aq) ?: last;
	if (last && last != aq->turn)
		aufair_arrive(aq, last);
	aq->turn->aufair.ticks_left = AUFAIR_SLICE_TICKS;
	return aq->turn;
}

static bool aufair_tick(struct task_struct *p)
{
	return --p->aufair.ticks_left <= 0;
}
