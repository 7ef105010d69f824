import type {Hook, Hooks} from '../../edits/hook.js';
import {lendOnWakeup, wantSignal} from '../../templates/rescue.js';
import {ifRescue} from '../../templates/text.js';

const exitCode: Hook = {
	find: '#include <asm/ftrace.h>',
	above: ifRescue(
		'/* This file calls schedule() only on the way to user mode. */',
		'#define schedule aufair_schedule_user',
	),
};

/**
 * The fair class forgives the lowest debt in each gap of a job. That does little for SCHED_IDLE tasks, whose debts
 * differ. Those of loans are nearly equal, so without this hook all would fall due at once. A task that is
 * alone on its CPU is forgiven as in SCHED_IDLE.
 */
const keepDebts: Hook = {
	within: 'void update_min_vruntime(',
	find: 'cfs_rq->min_vruntime = max_vruntime(',
	above: ifRescue(
		'\t/*',
		'\t * While a loan runs ahead of other tasks, stay behind by a SCHED_IDLE',
		'\t * slice: two ticks at the weight that it, or its cgroup, has in this',
		'\t * queue. A task that wakes is placed here, so the loans owe it for up',
		'\t * to that much of the time that it slept. At a normal weight that is',
		'\t * too little to matter, and to test the weight first costs least.',
		'\t */',
		'\tif (cfs_rq->curr && unlikely(cfs_rq->curr->load.weight < NICE_0_LOAD) &&',
		'\t    aufair_as_idle(rq_of(cfs_rq)->curr) && rq_of(cfs_rq)->nr_running > 1)',
		'\t\tvruntime -= 2ULL * calc_delta_mine(TICK_NSEC, NICE_0_LOAD,',
		'\t\t\t\t\t\t   &cfs_rq->curr->load);',
	),
};

/**
 * A slice grows with the number of tasks in its queue. Without these hooks, a job whose bursts fit into its slice
 * beside SCHED_IDLE tasks would lose a part of each to its neighbours.
 */
const sameSlice: Hook[] = [
	{
		within: 'u64 sched_slice(',
		find: 'for_each_sched_entity(se)',
		above: ifRescue(
			'\t/* AUFAIR tasks lengthen the period and take a part, as SCHED_IDLE tasks do. */',
			'\tif (cfs_rq->nr_aufair)',
			'\t\tslice = __sched_period(cfs_rq->nr_running + !se->on_rq + cfs_rq->nr_aufair);',
		),
	},
	{
		within: 'u64 sched_slice(',
		find: 'slice = calc_delta_mine(',
		above: ifRescue(
			'\t\tif (cfs_rq->nr_aufair) {',
			'\t\t\tlw = *load;',
			'\t\t\tupdate_load_add(&lw, cfs_rq->nr_aufair * WEIGHT_IDLEPRIO);',
			'\t\t\tload = &lw;',
			'\t\t}',
		),
	},
];

const noticeSignal: Hook = {
	within: 'int try_to_wake_up(',
	find: 'if (!(p->state & state))',
	above: [
		'\t/* A signal cannot wake a task that is ready, but it may need a rescue. */',
		'\tif (aufair_task(p) && p->se.on_rq)',
		'\t\taufair_rescue_notice(rq, p);',
	].join('\n'),
};

const emptyHook = 'notify_resume(struct pt_regs *regs)\n{';

/**
 * Keeps a task that the rescue has lent to the fair class there when the core chooses its class again. `find` is the
 * statement that follows that choice.
 */
const keepLoan = (within: string, find: string): Hook => ({
	within,
	find,
	above: '\tif (aufair_keeps_loan(p, p->sched_class))\n\t\tp->sched_class = &fair_sched_class;',
});

/**
 * The rescue (D9) lends a starved task to the fair class. These hooks make that class treat the task as SCHED_IDLE, and
 * end the loan when the task returns to user mode.
 */
export const rescueHooks: Hooks = {
	'kernel/sched.c': [
		{
			within: 'struct cfs_rq {',
			find: 'unsigned long nr_running;',
			below: ifRescue('\tunsigned long nr_aufair;\t/* ready tasks of this group, not on loan */'),
		},
		keepLoan('void rt_mutex_setprio(', 'p->prio = prio;'),
		keepLoan('__setscheduler(struct rq', 'set_load_weight(p);'),
		noticeSignal,
		lendOnWakeup('int try_to_wake_up(', 'p->state = TASK_RUNNING;'),
		{within: 'void set_load_weight(', find: '== SCHED_IDLE', replace: '== SCHED_IDLE || aufair_as_idle(p)'},
	],
	'kernel/sched_fair.c': [
		{find: 'curr->policy == SCHED_IDLE', replace: 'curr->policy == SCHED_IDLE || aufair_as_idle(curr)'},
		keepDebts,
		...sameSlice,
		// A loan that got the CPU back out of turn would hold up the queue's virtual time, by which a job wakes.
		{
			within: 'void set_last_buddy(',
			find: '!= SCHED_IDLE',
			replace: '!= SCHED_IDLE && !aufair_as_idle(task_of(se))',
		},
	],
	'kernel/signal.c': [wantSignal],
	'arch/x86/kernel/entry_32.S': [exitCode],
	'arch/x86/kernel/entry_64.S': [exitCode],
	'include/linux/tracehook.h': [{find: emptyHook, replace: `${emptyHook}\n\taufair_resume_user();`}],
};
