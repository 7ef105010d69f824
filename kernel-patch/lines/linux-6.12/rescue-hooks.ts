import {mergeHooks, type Hook, type Hooks} from '../../edits/hook.js';
import {lendOnWakeup, wantSignal} from '../../templates/rescue.js';
import {ifRescue} from '../../templates/text.js';

/** Hooks a loop on the return to user mode, so that the class knows which tasks lose the CPU there. */
export const exitLoop = (within: string): Hook[] => [{within, find: 'schedule();', replace: 'aufair_schedule_user();'}];

/** Keeps a task that the rescue has lent to the fair class there when the core chooses its class again. */
const keepLoan = (within: string): Hook => ({
	within,
	find: '= __setscheduler_class(',
	below: '\tif (aufair_keeps_loan(p, next_class))\n\t\tnext_class = &fair_sched_class;',
});

/** Signals and io_uring's requests all try to wake their task here. */
const noticeSignal: Hook = {
	within: 'int wake_up_state(',
	find: 'return try_to_wake_up(',
	above: [
		'\t/* A signal cannot wake a task that is ready, but it may need a rescue. */',
		'\tif (aufair_task(p) && p != current) {',
		'\t\tguard(task_rq_lock)(p);',
		'\t\tif (aufair_task(p) && task_on_rq_queued(p))',
		'\t\t\taufair_rescue_notice(task_rq(p), p);',
		'\t}',
	].join('\n'),
};

/**
 * Hooks the line `find`, which places an entity in the fair class's queue. A SCHED_IDLE task stays in that queue, so a
 * job keeps its lag against it across a sleep. Loans and visitors come and go, and each would otherwise take a slice
 * from the job.
 *
 * A visitor gets a debt only if it has shed its own, or in a CPU's first ticks after a gap. Otherwise frequent visits
 * could starve a lock's holder. Credit has a like bound, or a visitor could wake others to take time from a busy task.
 * It is given only soon after a debt was shed, or a job with tiny gaps would keep renewing it, and starve the debtor.
 */
export const restoreDebt = (find: string): Hook => ({
	within: 'enqueue_task_fair(struct',
	find,
	above: ifRescue(
		'\t\t/* A visitor has shed the debt that a SCHED_IDLE task would have kept. */',
		'\t\tif (aufair_visitor(p) && task_new && (!se->vlag || !aufair_starved(rq)))',
		'\t\t\tse->vlag = min_t(s64, se->vlag, -calc_delta_fair(TICK_NSEC, se));',
		'\t\t/* One that runs in a gap, or a new loan, owes a tick to whoever comes next. */',
		'\t\telse if ((aufair_visitor(rq->curr) ?',
		'\t\t\t  nr_above_aufair(rq) == 1 || !aufair_starved(rq) :',
		'\t\t\t  aufair_as_idle(rq->curr) && sched_idle_rq(rq) &&',
		'\t\t\t  aufair_clock(rq->curr) < 2 * AUFAIR_RESCUE_DELAY) &&',
		'\t\t\t p != rq->curr && !task_has_idle_policy(p))',
		'\t\t\tse->vlag = max_t(s64, se->vlag, calc_delta_fair(TICK_NSEC, se));',
	),
});

/**
 * These hooks make the fair class treat a task on loan as SCHED_IDLE, and end the loan when the task returns to user
 * mode. Later kernel lines share them.
 */
export const loanHooks: Hooks = {
	'kernel/sched/core.c': [
		keepLoan('void rt_mutex_setprio('),
		lendOnWakeup('ttwu_do_activate(struct', 'ttwu_do_wakeup(p);'),
		noticeSignal,
	],
	'kernel/sched/syscalls.c': [
		keepLoan('int __sched_setscheduler('),
		// Leaving SCHED_IDLE can take privilege, but leaving AUFAIR takes none, even for a task on loan.
		{find: 'task_has_idle_policy(p) &&', replace: 'idle_policy(p->policy) &&'},
	],
	'kernel/sched/sched.h': [
		{
			within: 'int task_has_idle_policy(',
			find: 'idle_policy(p->policy)',
			replace: 'idle_policy(p->policy) || aufair_as_idle(p)',
		},
	],
	'kernel/signal.c': [wantSignal],
	'include/linux/resume_user_mode.h': [
		{
			within: 'void resume_user_mode_work(',
			find: 'blkcg_maybe_throttle_current(',
			below: [
				'',
				"\t/* Virtual CPUs and io_uring's threads get here too, with no @regs. */",
				'\tif (regs)',
				'\t\taufair_resume_user();',
			].join('\n'),
		},
	],
};

/**
 * This line keeps the rest of a slice in virtual time, even if the weight changes. Any user may leave the class, and a
 * loan's slice would then last 341 times as long, which is the ratio of the weights of nice 0 and SCHED_IDLE.
 */
const dropSlice: Hook = {
	within: 'int __sched_setscheduler(',
	find: '__setscheduler_params(p, attr);',
	above: [
		"\t\t/* The rest of a loan's slice would last far longer at another weight. */",
		'\t\tif (aufair_policy(p->policy))',
		'\t\t\tp->se.rel_deadline = 0;',
	].join('\n'),
};

/** These are the hooks of the rescue (D9), which lends a starved task to the fair class until it leaves the kernel. */
export const rescueHooks = mergeHooks(loanHooks, {
	'kernel/sched/fair.c': [restoreDebt('enqueue_entity(cfs_rq, se, flags);')],
	'kernel/sched/syscalls.c': [dropSlice],
	'kernel/entry/common.c': exitLoop('exit_to_user_mode_loop(struct'),
	'arch/arm64/kernel/entry-common.c': exitLoop('void do_notify_resume('),
});
