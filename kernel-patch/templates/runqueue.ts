import {queueType} from './queue.js';
import {rescueRunqueue} from './rescue-headers.js';
import {text} from './text.js';

type HeaderGlue = {
	/** What must be declared even when the class is off. */
	declarations: string;
	/** The name of the macro that reads a field without holding the lock. */
	readOnce: string;
	/** Defines `aufair_used()`, which may be false until some task has asked for the policy. */
	used: string;
};

/** The scheduler's private header: the per-CPU state and what the hooks call. Only one file includes it. */
export const runqueueHeader = ({declarations, readOnce, used}: HeaderGlue): string => text`
/* SPDX-License-Identifier: GPL-2.0-only */

${declarations}

extern const struct sched_class aufair_sched_class;
void aufair_cpu_tick(struct rq *rq);

${rescueRunqueue}
#ifdef CONFIG_SCHED_AUFAIR

${queueType}
/* Guarded by the run queue's lock. */
struct aufair_rq {
	unsigned int		nr_running;	/* ready, in any state */
	struct task_struct	*curr;		/* has the turn */
	struct task_struct	*last;		/* had it, and has to rejoin */
	unsigned int		lost_ticks;	/* to higher classes, in a row */
	struct list_head	movable;	/* may run on other CPUs */
	int			tick_cursor;	/* the CPUs that the last */
	int			wake_cursor;	/* surveys ended at */
	struct list_head	awaited;	/* ready tasks that the rescue */
	struct list_head	others;		/* may have to lend, and the rest */
	unsigned int		arrivals;	/* newly awaited, since the last scan */
	unsigned long		last_own_tick;	/* in a turn or a loan, in jiffies */
	u32			fraction;	/* left of the last random word */
	unsigned int		draws_left;	/* in that word */
	struct aufair_queue	queue;
};

void init_aufair_rq(struct aufair_rq *aq);
void init_aufair_task(struct task_struct *p);
void print_aufair_rq(struct seq_file *m, int cpu);
void print_aufair_task(struct seq_file *m, struct task_struct *p);

#define AUFAIR_STARVED_TICKS	8	/* lost in a row: expect no gap */
${used}
#define aufair_policy(policy)	((policy) == SCHED_AUFAIR)
#define aufair_task(p)		((p)->sched_class == &aufair_sched_class)
#define aufair_starved(rq)	((rq)->aufair.lost_ticks >= AUFAIR_STARVED_TICKS)
#define aufair_slice_left(p)	((s64)((p)->aufair.slice_end - (p)->se.sum_exec_runtime))
#define aufair_nr_running(rq) \
	(aufair_used() ? ${readOnce}((rq)->aufair.nr_running) : 0)

/*
 * rq->nr_running as a higher class should see it: AUFAIR tasks are never in
 * its way. Without the lock the two counts can be a step apart.
 */
#define nr_above_aufair(rq) \
	max_t(int, (rq)->nr_running - aufair_nr_running(rq), 0)

#else /* !CONFIG_SCHED_AUFAIR */

#define init_aufair_rq(aq)	do { } while (0)
#define init_aufair_task(p)	do { } while (0)
#define print_aufair_rq(m, cpu)	do { } while (0)
#define print_aufair_task(m, p)	do { } while (0)

#define aufair_used()		0
#define aufair_policy(policy)	0
#define aufair_task(p)		0
#define aufair_nr_running(rq)	0
#define nr_above_aufair(rq)	((rq)->nr_running)

#endif /* CONFIG_SCHED_AUFAIR */
`;
