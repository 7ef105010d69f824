import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** The scheduler's private header: the per-CPU state, and what the core's hooks call. */
export const runqueueHeader = ({readOnce, used}: Spellings): string => text`
/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _KERNEL_SCHED_AUFAIR_H
#define _KERNEL_SCHED_AUFAIR_H

+2 struct rq;
+2
#ifdef CONFIG_SCHED_AUFAIR

/* Each CPU has one. Your functions are called with its lock held. */
struct aufair_rq {
	struct list_head	lists[AUFAIR_NB_WEIGHTS];	/* S3 */
	DECLARE_BITMAP(bitmap, AUFAIR_NB_WEIGHTS);		/* S5 */
	int			zero;	/* the list of weight 0 (S4) */
	struct task_struct	*turn;	/* who has it, if anyone */
	unsigned int		nr_running;	/* kept for you */
+2
+2	unsigned int		lost_ticks;	/* to higher classes, in a row */
+2	struct list_head	movable;	/* may run on other CPUs */
+2	int			tick_cursor;	/* the CPUs that the last */
+2	int			wake_cursor;	/* surveys ended at */
+3	bool			paused;		/* the last event of the turn */
+4	struct list_head	watched;	/* ready tasks, the next due first */
};

extern const struct sched_class aufair_sched_class;

void init_aufair_rq(struct aufair_rq *aq);
+2 void init_aufair_task(struct task_struct *p);
+3 void print_aufair_rq(struct seq_file *m, int cpu);
+3 void print_aufair_task(struct seq_file *m, struct task_struct *p);

-2 #define init_aufair_task(p)	memset(&(p)->aufair, 0, sizeof((p)->aufair))
${used}
#define aufair_policy(policy)	((policy) == SCHED_AUFAIR)
#define aufair_task(p)		((p)->sched_class == &aufair_sched_class)
-2 #define aufair_nr_running(rq)	((rq)->aufair.nr_running)
+2 #define aufair_nr_running(rq) \
+2	(aufair_used() ? ${readOnce}((rq)->aufair.nr_running) : 0)
+2
+2 /*
+2  * rq->nr_running as a higher class should see it: AUFAIR tasks are never in
+2  * its way. Without the lock the two counts can be a step apart.
+2  */
+2 #define nr_above_aufair(rq) \
+2	max_t(int, (rq)->nr_running - aufair_nr_running(rq), 0)

#else /* !CONFIG_SCHED_AUFAIR */

#define init_aufair_rq(aq)	do { } while (0)
#define init_aufair_task(p)	do { } while (0)
+3 #define print_aufair_rq(m, cpu)	do { } while (0)
+3 #define print_aufair_task(m, p)	do { } while (0)
+2 #define aufair_used()		0
#define aufair_policy(policy)	0
#define aufair_task(p)		0
#define aufair_nr_running(rq)	0
+2 #define nr_above_aufair(rq)	((rq)->nr_running)

#endif /* CONFIG_SCHED_AUFAIR */
+2
+2 /* Without the class, aufair_used() keeps this from being called. */
+2 void aufair_balance_tick(struct rq *rq);
+4
+4 /* The rescue looks at each ready task once in this many ticks. */
+4 #define AUFAIR_RESCUE_DELAY	(HZ / 5)
+4
+4 #ifdef CONFIG_SCHED_AUFAIR_RESCUE
+4
+4 void aufair_rescue_arrive(struct rq *rq, struct task_struct *p);
+4 void aufair_rescue_leave(struct task_struct *p, bool blocks);
+4 void aufair_rescue_check(struct rq *rq, struct task_struct *p);
+4 void aufair_rescue_tick(struct rq *rq);
+4
+4 /* Whether the fair class is to treat @p as SCHED_IDLE, when it has it. */
+4 #define aufair_as_idle(p)	(aufair_used() && aufair_policy((p)->policy))
+4
+4 /* Whether @p stays in the fair class when the core chooses @class for it. */
+4 #define aufair_keeps_loan(p, class) \
+4	((class) == &aufair_sched_class && (p)->aufair.lent)
+4
+4 #else /* !CONFIG_SCHED_AUFAIR_RESCUE */
+4
+4 #define aufair_rescue_arrive(rq, p)	do { } while (0)
+4 #define aufair_rescue_leave(p, blocks)	do { } while (0)
+4 #define aufair_rescue_check(rq, p)	do { } while (0)
+4 #define aufair_rescue_tick(rq)		do { } while (0)
+4 #define aufair_as_idle(p)		0
+4 #define aufair_keeps_loan(p, class)	0
+4
+4 #endif /* CONFIG_SCHED_AUFAIR_RESCUE */
#endif /* _KERNEL_SCHED_AUFAIR_H */
`;
