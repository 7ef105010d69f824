import {text} from './text.js';

/** The exercise's eight functions. The starter has them blank, and the check uses them as its answer. */
export const answer = text`
/*
 * The queue. aq->lists[aq->zero] holds the tasks of weight 0, the next list
 * those of weight 1, and so on around the ring.
 */

/*
 * R2, R3: a weight from 0 to AUFAIR_NB_WEIGHTS - 1, all equally likely.
 * S6: take it from random32().
 */
static inline int aufair_draw(void)
{
	return random32() % AUFAIR_NB_WEIGHTS;
}

/*
 * S3: @p waits in the list of @weight. R6: whoever is there already stays
 * ahead of it. S5: a bit is set exactly where a list has tasks.
 */
static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	p->aufair.index = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;
	list_add_tail(&p->aufair.node, &aq->lists[p->aufair.index]);
	__set_bit(p->aufair.index, aq->bitmap);
}

/* @p, which waits, leaves its list. Mind S5. */
static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	list_del_init(&p->aufair.node);
	if (list_empty(&aq->lists[p->aufair.index]))
		__clear_bit(p->aufair.index, aq->bitmap);
}

/*
 * Takes the next task out of the queue.
 *
 * R4: NULL if none waits.
 * R6: if a task has weight 0, the one that got there first. Nobody ages.
 * R5: else one of the lowest weight, and all others age by one.
 * S4: ageing moves aq->zero, and no task. S5: search with linux/bitops.h.
 */
static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct task_struct *p;
	int index;

	/* The weights rise from aq->zero to the last list, then from the first. */
	index = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);
	if (index >= AUFAIR_NB_WEIGHTS)
		index = find_first_bit(aq->bitmap, AUFAIR_NB_WEIGHTS);
	if (index >= AUFAIR_NB_WEIGHTS)
		return NULL;

	p = list_first_entry(&aq->lists[index], struct task_struct, aufair.node);
	aufair_del(aq, p);

	/*
	 * If no task had weight 0, that list is empty and can stand for the
	 * worst weight from now on. Every other list gains one place.
	 */
	if (index != aq->zero)
		aq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;
	return p;
}

/*
 * The turns. The operations below call these four.
 */

/* @p has become ready on this CPU. R3: it draws a weight, and waits. */
static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	aufair_add(aq, p, aufair_draw());
}

/* @p is no longer ready on this CPU. It waited, or it had the turn. */
static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	/* The task that has the turn is in no list. */
	if (aq->turn == p)
		aq->turn = NULL;
	else
		aufair_del(aq, p);
}

/*
 * Who runs now? Note it in aq->turn. At least one task is ready.
 *
 * A task may have the turn already: its slice has ended, or a higher class
 * took the CPU from it (R8).
 *
 * R7: a new turn lasts AUFAIR_SLICE_TICKS. After it another task is picked, if
 * there is one. R3: after its turn, a task draws a new weight.
 */
static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *last = aq->turn;

	/* A turn that a higher class interrupted goes on. */
	if (last && last->aufair.ticks_left > 0)
		return last;

	/* The last task rejoins only after the pick, or it could win again. */
	aq->turn = aufair_take_next(aq);
	if (last)
		aufair_arrive(aq, last);

	/* If nobody else was waiting, it does get the next turn. */
	if (!aq->turn)
		aq->turn = aufair_take_next(aq);

	aq->turn->aufair.ticks_left = AUFAIR_SLICE_TICKS;
	return aq->turn;
}

/* A tick has hit @p in its turn. R7: returns whether its slice has ended. */
static bool aufair_tick(struct task_struct *p)
{
	/* sched_yield() sets this to 0, and a tick may come before the pick. */
	return --p->aufair.ticks_left <= 0;
}
`;

/** The parts of the class's file that differ between kernel lines. */
export type ClassFrame = {
	/** What comes before the eight functions: the includes, and random32() where the kernel has none. */
	includes: string;
	/** What comes after them: the include of the operations, and their table. */
	table: string;
};

const introduction = text`
 * A ready task draws a random weight, and the lowest weight runs next, first
 * come first served. Unless that weight was 0, all who still wait age by one,
 * so each of them reaches 0 in the end. A turn lasts one slice, or until the
 * task blocks or yields. Then another task runs, and this one draws again.
 *
 * The class ranks below the fair class and above the idle task.
 *
 * Eight functions make up the policy. They are called with the run queue
 * locked, and their comments cite the exercise's rules, such as R5 or S4.`;

/** Returns the class's source file, which no later patch of the series changes. */
export const classSource = ({includes, table}: ClassFrame, functions = answer, heading = introduction): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUFAIR, the Almost Universally Fair scheduling class (SCHED_AUFAIR).
 *
${heading}
 */

${includes}
${functions}
/*
 * What the scheduler core calls. Nothing from here on needs a change.
 */

${table}`;
