import type {ClassFrame} from '../../templates/class.js';
import {text} from '../../templates/text.js';

export const frame: ClassFrame = {
	includes: text`
/* This file is a part of kernel/sched.c, which includes it. */
#include <linux/bitops.h>
#include <linux/random.h>
`,
	table: text`
#include "sched_aufair_ops.c"

/* S1: the operations that Linux 2.6.34 asks of a class. R8: .next is its rank. */
const struct sched_class aufair_sched_class = {
	.next			= &idle_sched_class,
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,
	.check_preempt_curr	= check_preempt_curr_aufair,
	.pick_next_task		= pick_next_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_curr_task		= set_curr_task_aufair,
#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_aufair,
#endif
	.task_tick		= task_tick_aufair,
	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,
	.get_rr_interval	= get_rr_interval_aufair,
};
`,
};
