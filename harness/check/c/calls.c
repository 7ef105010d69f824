// SPDX-License-Identifier: GPL-2.0-only
/* Leads each call of the eight functions to the solution's, or to a right one. */
#include "player.h"

#define CALL(function, name, ...) \
	(enter_function(function) ? right_##name(__VA_ARGS__) : solution_##name(__VA_ARGS__))

int call_draw(void)
{
	int weight = CALL(DRAW, draw);

	depth--;
	return weight;
}

int aufair_draw(void)
{
	activity.called |= 1 << DRAW;
	return draw_wanted(call_draw);
}

void aufair_add(struct aufair_rq *aq, struct task_struct *p, int weight)
{
	if (weight < 0 || weight >= solution_weights)
		stand_in_note("aufair_add() is given weight %d, but the weights are 0 to %d",
			      weight, solution_weights - 1);
	CALL(ADD, add, aq, p, weight);
	depth--;
}

void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	CALL(DEL, del, aq, p);
	depth--;
}

struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct task_struct *p = CALL(TAKE_NEXT, take_next, aq);

	depth--;
	return p;
}

void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	CALL(ARRIVE, arrive, aq, p);
	depth--;
}

void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	CALL(LEAVE, leave, aq, p);
	depth--;
}

struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *p = CALL(PICK, pick, aq);

	depth--;
	return p;
}

bool aufair_tick(struct task_struct *p)
{
	bool ended = CALL(TICK, tick, p);

	depth--;
	return ended;
}

/* Calls one function, with @argument for each pointer that it takes. */
long call_with(enum function function, void *argument)
{
	switch (function) {
	case DRAW:
		return call_draw();
	case ADD:
		aufair_add(argument, argument, 0);
		break;
	case DEL:
		aufair_del(argument, argument);
		break;
	case TAKE_NEXT:
		return (long)aufair_take_next(argument);
	case ARRIVE:
		aufair_arrive(argument, argument);
		break;
	case LEAVE:
		aufair_leave(argument, argument);
		break;
	case PICK:
		return (long)aufair_pick(argument);
	case TICK:
		return aufair_tick(argument);
	}
	return 0;
}
