// SPDX-License-Identifier: GPL-2.0-only
/*
 * Right functions, which stand in for those of a solution that has failed. To
 * work beside its other functions, they can lay out the queue in each of the
 * ways that the exercise allows. A run's layout is a sum of these bits.
 */
#include "stand-ins/bitops.h"
#include "stand-ins/list.h"
#include "player.h"

#define BIT_PER_WEIGHT	(this_run.layout & 1)	/* and not per list */
#define ZERO_FALLS	(this_run.layout & 2)	/* on ageing */
#define STAYS_LISTED	(this_run.layout & 4)	/* the task that has the turn */

#define DIRECTION	(ZERO_FALLS ? -1 : 1)

static int on_ring(long number)
{
	return (number % solution_weights + solution_weights) % solution_weights;
}

static int list_for(struct aufair_rq *aq, int weight)
{
	return on_ring(solution_zero(aq) + DIRECTION * weight);
}

static int bit_for(struct aufair_rq *aq, int list)
{
	return BIT_PER_WEIGHT ? on_ring(DIRECTION * (list - solution_zero(aq))) : list;
}

int right_draw(void)
{
	return stand_in_random32() % solution_weights;
}

void right_add(struct aufair_rq *aq, struct task_struct *p, int weight)
{
	int list = list_for(aq, weight);

	solution_set_index(p, list);
	list_add_tail(solution_node(p), &solution_lists(aq)[list]);
	__set_bit(bit_for(aq, list), solution_bitmap(aq));
}

void right_del(struct aufair_rq *aq, struct task_struct *p)
{
	int list = on_ring(solution_index(p));

	list_del_init(solution_node(p));
	if (list_empty(&solution_lists(aq)[list]))
		__clear_bit(bit_for(aq, list), solution_bitmap(aq));
}

struct task_struct *right_take_next(struct aufair_rq *aq)
{
	unsigned long *bitmap = solution_bitmap(aq);
	struct task_struct *p;
	int weight = 0;

	while (!test_bit(bit_for(aq, list_for(aq, weight)), bitmap))
		if (++weight == solution_weights)
			return NULL;

	p = solution_task_of(solution_lists(aq)[list_for(aq, weight)].next);
	if (!STAYS_LISTED)
		aufair_del(aq, p);
	if (!weight)
		return p;

	solution_set_zero(aq, list_for(aq, 1));
	for (int bit = 1; BIT_PER_WEIGHT && bit < solution_weights; bit++)
		if (__test_and_clear_bit(bit, bitmap))
			__set_bit(bit - 1, bitmap);
	return p;
}

void right_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	aufair_add(aq, p, aufair_draw());
}

void right_leave(struct aufair_rq *aq, struct task_struct *p)
{
	struct task_struct **turn = solution_turn(aq);

	if (*turn != p || STAYS_LISTED)
		aufair_del(aq, p);
	if (*turn == p)
		*turn = NULL;
}

struct task_struct *right_pick(struct aufair_rq *aq)
{
	struct task_struct **turn = solution_turn(aq), *last = *turn;

	if (last && solution_ticks_left(last) > 0)
		return last;

	if (last && STAYS_LISTED)
		aufair_del(aq, last);
	*turn = aufair_take_next(aq);
	if (last)
		aufair_add(aq, last, aufair_draw());
	if (!*turn)
		*turn = aufair_take_next(aq);

	solution_set_ticks_left(*turn, solution_slice);
	return *turn;
}

bool right_tick(struct task_struct *p)
{
	long left = max(solution_ticks_left(p) - 1, 0L);

	solution_set_ticks_left(p, left);
	return !left;
}
