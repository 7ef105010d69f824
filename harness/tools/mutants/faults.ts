import type {Hook} from '../../../kernel-patch/edits/hook.js';

/** One mistake in the generated 6.12 source: `find` must occur exactly once in kernel/sched/aufair.c, or in `file`. */
export type Fault = Hook & {
	name: string;
	title: string;
	file?: string;
	/** The id of the cause that --rules should name. */
	cause: string;
};

export const faults: Fault[] = [
	{
		name: 'no-ageing',
		cause: 'order-no-ageing',
		title: 'No ageing',
		find: 'if (index != aq->zero)',
		replace: 'if (0)',
	},
	{
		name: 'ageing-at-zero',
		cause: 'order-ageing-at-0',
		title: 'Ageing on a weight-0 pick',
		find: 'if (index != aq->zero)',
		replace: 'if (1)',
	},
	{
		name: 'lifo',
		cause: 'order-last-in-first-out',
		title: 'Last in, first out',
		find: 'list_add_tail(',
		replace: 'list_add(',
	},
	{
		name: 'constant-weight',
		cause: 'order-same-weight',
		title: 'A constant weight',
		find: 'random32() % AUFAIR_NB_WEIGHTS',
		replace: 'AUFAIR_NB_WEIGHTS / 2',
	},
	{
		name: 'wrong-wrap',
		cause: 'order-wrong-wrap',
		title: 'A wrong wrap in the bitmap search',
		find: 'index = find_first_bit(',
		// It looks at list 0 last, not first.
		above: '\t\tindex = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, 1);\n\tif (index >= AUFAIR_NB_WEIGHTS)',
	},
	{
		name: 'endless-slice',
		cause: 'endless-slice',
		title: 'A slice that never ends',
		find: '--p->aufair.ticks_left <= 0',
		replace: 'false',
	},
	{
		name: 'short-slice',
		cause: 'slice-length',
		title: 'A slice of 90',
		find: 'ticks_left = AUFAIR_SLICE_TICKS',
		replace: 'ticks_left = 90',
	},
	{
		name: 'picked-again',
		cause: 'picked-again',
		title: 'The expired task picked again',
		find: '\taq->turn = aufair_take_next(aq);\n\tif (last)',
		replace: '\taq->turn = NULL;\n\tif (last)',
	},
	{
		name: 'refill',
		cause: 'refill',
		title: 'A slice refilled by preemption',
		file: 'kernel/sched/aufair_ops.c',
		find: 'rq->aufair.paused = true;',
		// The core also pauses a turn to renice the task. A refill there would be a second fault.
		below: '\t\tif (nr_above_aufair(rq))\n\t\t\tp->aufair.ticks_left = AUFAIR_SLICE_TICKS;',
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
