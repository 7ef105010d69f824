// SPDX-License-Identifier: GPL-2.0-only
/* This is included behind the solution, to export its functions and fields. */

const int solution_weights = AUFAIR_NB_WEIGHTS, solution_slice = AUFAIR_SLICE_TICKS;

int solution_draw(void)
{
	return theirs_draw();
}

void solution_add(struct aufair_rq *aq, struct task_struct *p, int weight)
{
	theirs_add(aq, p, weight);
}

void solution_del(struct aufair_rq *aq, struct task_struct *p)
{
	theirs_del(aq, p);
}

struct task_struct *solution_take_next(struct aufair_rq *aq)
{
	return theirs_take_next(aq);
}

void solution_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	theirs_arrive(aq, p);
}

void solution_leave(struct aufair_rq *aq, struct task_struct *p)
{
	theirs_leave(aq, p);
}

struct task_struct *solution_pick(struct aufair_rq *aq)
{
	return theirs_pick(aq);
}

bool solution_tick(struct task_struct *p)
{
	return theirs_tick(p);
}

STAND_IN_PLAIN struct aufair_rq *solution_queue(int cpu)
{
	return &cpu_rq(cpu)->aufair;
}

STAND_IN_PLAIN struct list_head *solution_lists(struct aufair_rq *aq)
{
	return aq->lists;
}

STAND_IN_PLAIN unsigned long *solution_bitmap(struct aufair_rq *aq)
{
	return aq->bitmap;
}

STAND_IN_PLAIN struct task_struct **solution_turn(struct aufair_rq *aq)
{
	return &aq->turn;
}

STAND_IN_PLAIN long solution_zero(struct aufair_rq *aq)
{
	return aq->zero;
}

STAND_IN_PLAIN void solution_set_zero(struct aufair_rq *aq, int zero)
{
	aq->zero = zero;
}

STAND_IN_PLAIN struct list_head *solution_node(struct task_struct *p)
{
	return &p->aufair.node;
}

STAND_IN_PLAIN struct task_struct *solution_task_of(struct list_head *node)
{
	return list_entry(node, struct task_struct, aufair.node);
}

STAND_IN_PLAIN long solution_index(struct task_struct *p)
{
	return p->aufair.index;
}

STAND_IN_PLAIN void solution_set_index(struct task_struct *p, int index)
{
	p->aufair.index = index;
}

STAND_IN_PLAIN long solution_ticks_left(struct task_struct *p)
{
	return p->aufair.ticks_left;
}

STAND_IN_PLAIN void solution_set_ticks_left(struct task_struct *p, int ticks)
{
	p->aufair.ticks_left = ticks;
}
