import {diceType} from './draw.js';
import {queueType} from './queue.js';
import {rescueRunqueue} from './rescue-headers.js';
import {text} from './text.js';

/**
 * The scheduler's private header: the per-CPU state and what the hooks call.
 * `readOnce` is the line's macro for a load without the lock.
 */
export const runqueueHeader = (readOnce: string): string => text`
/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _KERNEL_SCHED_AUFAIR_H
#define _KERNEL_SCHED_AUFAIR_H

struct rq;
struct seq_file;

${rescueRunqueue}
#ifdef CONFIG_SCHED_AUFAIR

${queueType}
${diceType}
/* Guarded by the run queue's lock. */
struct aufair_rq {
	unsigned int		nr_running;	/* ready, in any state */
	struct task_struct	*curr;		/* has the turn */
	struct task_struct	*last;		/* had it, and has to rejoin */
	unsigned int		lost_ticks;	/* to higher classes, in a row */
#ifdef CONFIG_SMP
	struct list_head	movable;	/* may run on other CPUs */
	int			tick_cursor;	/* the CPUs that the last */
	int			wake_cursor;	/* surveys ended at */
#endif
#ifdef CONFIG_SCHED_AUFAIR_RESCUE
	struct aufair_rescue_rq	rescue;
#endif
	struct aufair_dice	dice;
	struct aufair_queue	queue;
};

extern const struct sched_class aufair_sched_class;

void init_aufair_rq(struct aufair_rq *aq);
void init_aufair_task(struct task_struct *p);
void aufair_cpu_tick(struct rq *rq);
void print_aufair_rq(struct seq_file *m, int cpu);
void print_aufair_task(struct seq_file *m, struct task_struct *p);

#define aufair_policy(policy)	((policy) == SCHED_AUFAIR)
#define aufair_task(p)		((p)->sched_class == &aufair_sched_class)
#define aufair_nr_running(rq)	${readOnce}((rq)->aufair.nr_running)

/*
 * rq->nr_running as a higher class should see it: AUFAIR tasks are never in
 * its way. Without the lock the two counts can be a step apart.
 */
#define nr_above_aufair(rq) \
	max_t(int, (rq)->nr_running - aufair_nr_running(rq), 0)

/* To a higher class, such a CPU is as good as an idle one. */
#define aufair_only(rq)	(aufair_nr_running(rq) && !nr_above_aufair(rq))
#define idle_above_aufair(cpu)	(idle_cpu(cpu) || aufair_only(cpu_rq(cpu)))

#else /* !CONFIG_SCHED_AUFAIR */

#define init_aufair_rq(aq)	do { } while (0)
#define init_aufair_task(p)	do { } while (0)
#define aufair_cpu_tick(rq)	do { } while (0)
#define print_aufair_rq(m, cpu)	do { } while (0)
#define print_aufair_task(m, p)	do { } while (0)

#define aufair_policy(policy)	0
#define aufair_task(p)		0
#define aufair_nr_running(rq)	0
#define nr_above_aufair(rq)	((rq)->nr_running)
#define aufair_only(rq)		0
#define idle_above_aufair(cpu)	idle_cpu(cpu)

#endif /* CONFIG_SCHED_AUFAIR */
#endif /* _KERNEL_SCHED_AUFAIR_H */
`;
