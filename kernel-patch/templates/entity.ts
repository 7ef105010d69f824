import type {Parameters} from '../parameters.js';
import {rescueEntity, rescueExits} from './rescue-headers.js';
import {text} from './text.js';

/** The public header: the constants, and what the class keeps in each task_struct. */
export const entityHeader = ({weights, slice}: Parameters): string => text`
/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef _LINUX_SCHED_AUFAIR_H
#define _LINUX_SCHED_AUFAIR_H

#include <linux/list.h>

${rescueExits}
#define AUFAIR_NB_WEIGHTS	${weights}	/* weights run from 0, the best */
#define AUFAIR_SLICE_TICKS	${slice}	/* CPU time of one turn */

enum aufair_state {
	AUFAIR_OUT,		/* asleep, or in another class */
	AUFAIR_WAITING,		/* in the queue */
	AUFAIR_RUNNING,		/* has the turn and the CPU */
	AUFAIR_PAUSED,		/* has the turn; a higher class has the CPU */
	AUFAIR_DONE,		/* turn over; rejoins after the next pick */
	AUFAIR_MOVING,		/* keeps its weight outside a queue */
};

/* Why a turn ended, or why a task left its CPU's queue. */
enum aufair_reason {
	AUFAIR_EXPIRED,
	AUFAIR_YIELDED,
	AUFAIR_BLOCKED,
	AUFAIR_SWITCHED,
	AUFAIR_MIGRATED,
	AUFAIR_RESCUED,
};

${rescueEntity}
struct sched_aufair_entity {
	struct list_head	node;		/* in the list of its weight */
	struct list_head	movable;	/* in aufair_rq.movable */
	struct list_head	scan;		/* in aufair_rq.awaited or .others */
	u64			slice_end;	/* as se.sum_exec_runtime */
	u16			index;		/* of its list, while waiting */
	u16			weight;		/* when it left that list */
	u16			from_cpu;	/* while moving */
	u8			state;		/* enum aufair_state */
	struct sched_aufair_rescue rescue;
};

#endif /* _LINUX_SCHED_AUFAIR_H */
`;
