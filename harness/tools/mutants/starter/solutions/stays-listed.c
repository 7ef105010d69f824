// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preemption pauses a turn. A slice counts up the ticks that hit the task, and
 * the last of them draws the new weight. The running task stays in its list.
 * It moves to its new list before the next pick, which skips it. sched_yield()
 * does nothing.
 */

static int aufair_weight_of(const struct aufair_rq *aq, int list)
{
	int weight = list - aq->zero;

	return weight < 0 ? weight + AUFAIR_NB_WEIGHTS : weight;
}

static void aufair_sync_bit(struct aufair_rq *aq, int list)
{
	__assign_bit(list, aq->bitmap, !list_empty(&aq->lists[list]));
}

/* The first task of @list, not counting the one whose turn has ended. */
static struct task_struct *aufair_candidate(struct aufair_rq *aq, int list)
{
	struct task_struct *p;

	list_for_each_entry(p, &aq->lists[list], aufair.node) {
		if (p != aq->turn)
			return p;
	}
	return NULL;
}

static inline int aufair_draw(void)
{
	u32 dice = random32();

	return dice % AUFAIR_NB_WEIGHTS;
}

/* A task that is in a list already moves. */
static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	int to = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;

	if (p->aufair.listed) {
		list_move_tail(&p->aufair.node, &aq->lists[to]);
		aufair_sync_bit(aq, p->aufair.index);
	} else {
		list_add_tail(&p->aufair.node, &aq->lists[to]);
	}
	aufair_sync_bit(aq, to);
	p->aufair.index = to;
	p->aufair.listed = true;
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	if (WARN_ON_ONCE(!p->aufair.listed))
		return;
	p->aufair.listed = false;
	list_del(&p->aufair.node);
	aufair_sync_bit(aq, p->aufair.index);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct task_struct *best = NULL;
	int lowest = AUFAIR_NB_WEIGHTS;
	int list;

	for_each_set_bit(list, aq->bitmap, AUFAIR_NB_WEIGHTS) {
		struct task_struct *p = aufair_candidate(aq, list);

		if (p && aufair_weight_of(aq, list) < lowest) {
			lowest = aufair_weight_of(aq, list);
			best = p;
		}
	}

	/* The skipped task is ready too: if it has weight 0, nobody ages. */
	if (best && !test_bit(aq->zero, aq->bitmap))
		aq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;
	return best;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	p->aufair.weight = aufair_draw();
	aufair_add(aq, p, p->aufair.weight);
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	aufair_del(aq, p);
	if (aq->turn == p)
		aq->turn = NULL;
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *p = aq->turn;

	if (p) {
		if (p->aufair.ticks_used < AUFAIR_SLICE_TICKS)
			return p;
		aufair_add(aq, p, p->aufair.weight);
	}

	p = aufair_take_next(aq);
	if (p)
		aq->turn = p;
	aq->turn->aufair.ticks_used = 0;
	return aq->turn;
}

static bool aufair_tick(struct task_struct *p)
{
	if (++p->aufair.ticks_used == AUFAIR_SLICE_TICKS)
		p->aufair.weight = aufair_draw();
	return p->aufair.ticks_used >= AUFAIR_SLICE_TICKS;
}
