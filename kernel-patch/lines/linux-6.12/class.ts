import type {ClassFrame} from '../../templates/class.js';
import {text} from '../../templates/text.js';

export const includes = text`
#include <linux/cpuset.h>
#include <linux/mmu_context.h>
#include <linux/prandom.h>
#include <linux/sched/clock.h>
#include <linux/sched/cputime.h>

#include "sched.h"

/*
 * This kernel has no random32() any more, and get_random_u32() takes locks
 * that must not nest in a run queue's. So here is one.
 */
static DEFINE_PER_CPU(struct rnd_state, aufair_rnd_state);

static int __init aufair_seed(void)
{
	prandom_seed_full_state(&aufair_rnd_state);
	return 0;
}
late_initcall(aufair_seed);

static inline u32 random32(void)
{
	return prandom_u32_state(this_cpu_ptr(&aufair_rnd_state));
}
`;

/** `cpuOperations` are the entries of the table that concern several CPUs. */
export const frameOf = (line: string, cpuOperations: string): ClassFrame => ({
	includes,
	table: text`
#include "aufair_ops.c"

/* S1: the operations that Linux ${line} asks of a class. */
DEFINE_SCHED_CLASS(aufair) = {
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,
	.wakeup_preempt		= wakeup_preempt_aufair,
	.pick_task		= pick_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_next_task		= set_next_task_aufair,
${cpuOperations}
	.task_tick		= task_tick_aufair,
	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,
	.get_rr_interval	= get_rr_interval_aufair,
	.update_curr		= update_curr_aufair,
};
`,
});

export const cpuOperations = text`
	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_common,`;
