/** One mistake in the generated 6.12 source: `find` must occur exactly once in kernel/sched/aufair.c, or in `file`. */
export type Fault = {
	name: string;
	title: string;
	file?: string;
	find: string;
	replace: string;
	/** The id of the cause that --rules should name. */
	cause: string;
};

export const faults: Fault[] = [
	{name: 'no-ageing', cause: 'order-no-ageing', title: 'No ageing', find: 'if (index != q->zero)', replace: 'if (0)'},
	{
		name: 'ageing-at-zero',
		cause: 'order-ageing-at-0',
		title: 'Ageing on a weight-0 pick',
		find: 'if (index != q->zero)',
		replace: 'if (1)',
	},
	{
		name: 'lifo',
		cause: 'order-last-in-first-out',
		title: 'Last in, first out',
		find: 'list_add_tail(&se->node,',
		replace: 'list_add(&se->node,',
	},
	{
		name: 'constant-weight',
		cause: 'order-same-weight',
		title: 'A constant weight',
		find: 'aufair_draw(rq)',
		replace: 'AUFAIR_NB_WEIGHTS / 2',
	},
	{
		name: 'wrong-wrap',
		cause: 'order-wrong-wrap',
		title: 'A wrong wrap in the bitmap search',
		find: 'word = 0;',
		// It looks at list 0 last, not first.
		replace: 'return find_next_bit(q->bitmap, AUFAIR_NB_WEIGHTS, 1) % AUFAIR_NB_WEIGHTS;',
	},
	{
		name: 'endless-slice',
		cause: 'endless-slice',
		title: 'A slice that never ends',
		find: 'return aufair_slice_left(p) < (s64)TICK_NSEC / 2;',
		replace: 'return false;',
	},
	{
		name: 'short-slice',
		cause: 'slice-length',
		title: 'A slice of 90',
		find: '(u64)AUFAIR_SLICE_TICKS * TICK_NSEC',
		replace: '90ULL * TICK_NSEC',
	},
	{
		name: 'picked-again',
		cause: 'picked-again',
		title: 'The expired task picked again',
		find: 'if (aq->nr_running == 1 && aq->last) {',
		replace: 'if (aq->last) {',
	},
	{
		name: 'refill',
		cause: 'refill',
		title: 'A slice refilled by preemption',
		find: 'trace_aufair_pause(cpu_of(rq), p);',
		// The core also pauses a turn to renice the task. A refill there would be a second fault.
		replace:
			'trace_aufair_pause(cpu_of(rq), p);\n' +
			'\t\tif (nr_above_aufair(rq))\n' +
			'\t\t\tp->aufair.slice_end = p->se.sum_exec_runtime + (u64)AUFAIR_SLICE_TICKS * TICK_NSEC;',
	},
	{
		name: 'no-preemption',
		cause: 'no-preemption',
		title: 'No preemption by the fair class',
		file: 'kernel/sched/core.c',
		find: 'if (sched_class_above(p->sched_class, rq->curr->sched_class))',
		replace:
			'if (sched_class_above(p->sched_class, rq->curr->sched_class) && ' +
			'!(aufair_task(rq->curr) && p->sched_class == &fair_sched_class))',
	},
	{
		name: 'fair-after-boost',
		cause: 'fair-after-boost',
		title: 'A boosted task that lands in the fair class',
		file: 'kernel/sched/core.c',
		find: 'if (aufair_keeps_loan(p, next_class))',
		replace: 'if (next_class == &aufair_sched_class)',
	},
];
