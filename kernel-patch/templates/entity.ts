import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The public header: the constants, and what the class keeps in each task_struct. */
export const entityHeader = ({weights, slice}: Parameters): string => text`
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
+2
+2	/* Balancing */
+2	bool			moving;		/* keeps its weight outside a queue */
+2	int			weight;		/* when it last left a list */
+2	int			ticks_kept;	/* of a turn that a move cut short */
+3	int			from_cpu;	/* whose queue it last left */
+2	struct list_head	movable;	/* in aufair_rq.movable */
+4
+4	/* The rescue */
+4	struct list_head	watched;	/* in aufair_rq.watched */
+4	u64			due;		/* for a look, in jiffies */
+4	bool			in_user_code;	/* lost the CPU there */
+4	bool			lent;		/* to the fair class */
};

#endif /* CONFIG_SCHED_AUFAIR */
+4
+4 #ifdef CONFIG_SCHED_AUFAIR_RESCUE
+4 void aufair_schedule_user(void);
+4 void aufair_resume_user(void);
+4 #else
+4 #define aufair_schedule_user()	schedule()
+4 #define aufair_resume_user()	do { } while (0)
+4 #endif
+4
#endif /* _LINUX_SCHED_AUFAIR_H */
`;
