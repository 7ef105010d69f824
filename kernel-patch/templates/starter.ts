import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The starter's public header. */
export const starterEntity = ({weights, slice}: Parameters): string => text`
/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _LINUX_SCHED_AUFAIR_H
#define _LINUX_SCHED_AUFAIR_H

#include <linux/list.h>
#include <linux/types.h>

#ifdef CONFIG_SCHED_AUFAIR

#define AUFAIR_NB_WEIGHTS	${weights}	/* weights run from 0, the best */
#define AUFAIR_SLICE_TICKS	${slice}	/* the length of a turn */

/*
 * Each task has one, as p->aufair. These fields are enough. You may add more,
 * but a change to this file rebuilds the whole kernel.
 */
struct sched_aufair_entity {
	struct list_head	node;		/* in the list of its weight */
	int			index;		/* of that list */
	int			ticks_left;	/* of its slice */
	bool			arrived;	/* kept for you: it is ready */
};

#endif /* CONFIG_SCHED_AUFAIR */
#endif /* _LINUX_SCHED_AUFAIR_H */
`;

/** The starter's private header, with what the core's hooks call. */
export const starterRunqueue = text`
/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _KERNEL_SCHED_AUFAIR_H
#define _KERNEL_SCHED_AUFAIR_H

#ifdef CONFIG_SCHED_AUFAIR

/* Each CPU has one. Your functions are called with its lock held. */
struct aufair_rq {
	struct list_head	lists[AUFAIR_NB_WEIGHTS];	/* S3 */
	DECLARE_BITMAP(bitmap, AUFAIR_NB_WEIGHTS);		/* S5 */
	int			zero;	/* the list of weight 0 (S4) */
	struct task_struct	*turn;	/* who has it, if anyone */
	unsigned int		nr_running;	/* kept for you */
};

extern const struct sched_class aufair_sched_class;

void init_aufair_rq(struct aufair_rq *aq);

#define init_aufair_task(p)	memset(&(p)->aufair, 0, sizeof((p)->aufair))
#define aufair_policy(policy)	((policy) == SCHED_AUFAIR)
#define aufair_task(p)		((p)->sched_class == &aufair_sched_class)
#define aufair_nr_running(rq)	((rq)->aufair.nr_running)

#else /* !CONFIG_SCHED_AUFAIR */

#define init_aufair_rq(aq)	do { } while (0)
#define init_aufair_task(p)	do { } while (0)
#define aufair_policy(policy)	0
#define aufair_task(p)		0
#define aufair_nr_running(rq)	0

#endif /* CONFIG_SCHED_AUFAIR */
#endif /* _KERNEL_SCHED_AUFAIR_H */
`;

/** The part that a student writes. */
export const exercise = text`
/* Remove each of these as you write its function. */
#define TO_WRITE()	WARN_ONCE(1, "%s() is still to be written\n", __func__)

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
	TO_WRITE();
	return 0;
}

/*
 * S3: @p waits in the list of @weight. R6: whoever is there already stays
 * ahead of it. S5: a bit is set exactly where a list has tasks.
 */
static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	TO_WRITE();
}

/* @p, which waits, leaves its list. Mind S5. */
static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	TO_WRITE();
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
	TO_WRITE();
	return NULL;
}

/*
 * The turns. The operations below call these four.
 */

/* @p has become ready on this CPU. R3: it draws a weight, and waits. */
static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	TO_WRITE();
}

/* @p is no longer ready on this CPU. It waited, or it had the turn. */
static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	TO_WRITE();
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
	TO_WRITE();
	return NULL;
}

/* A tick has hit @p in its turn. R7: returns whether its slice has ended. */
static bool aufair_tick(struct task_struct *p)
{
	TO_WRITE();
	return false;
}
`;

/** The starter's class: the exercise between a line's `includes` and `operations`. */
export const starterSource = (includes: string, operations: string): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUFAIR, the Almost Universally Fair scheduling class (SCHED_AUFAIR).
 *
 * Write the eight functions that say TO_WRITE(). The rest is done.
 * "aufair test --rules" judges the result.
 */

${includes}
${exercise}
/*
 * What the scheduler core calls. Nothing from here on needs a change.
 */

void init_aufair_rq(struct aufair_rq *aq)
{
	int i;

	for (i = 0; i < AUFAIR_NB_WEIGHTS; i++)
		INIT_LIST_HEAD(&aq->lists[i]);
}

/*
 * The core also dequeues and enqueues a task to change its nice value or its
 * affinity. These two keep that from looking like a new arrival.
 */
static void aufair_note_arrival(struct rq *rq, struct task_struct *p)
{
	if (!p->aufair.arrived)
		aufair_arrive(&rq->aufair, p);
	p->aufair.arrived = true;
}

static void aufair_note_leaving(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.arrived)
		aufair_leave(&rq->aufair, p);
	p->aufair.arrived = false;
}

/* sched_yield() gives up the rest of the slice. */
static void yield_task_aufair(struct rq *rq)
{
	if (rq->curr == rq->aufair.turn)
		rq->curr->aufair.ticks_left = 0;
}

static unsigned int get_rr_interval_aufair(struct rq *rq, struct task_struct *p)
{
	return AUFAIR_SLICE_TICKS;
}

${operations}`;
