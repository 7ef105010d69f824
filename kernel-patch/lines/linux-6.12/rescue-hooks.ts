import type {Hook, Hooks} from '../../edits/hook.js';
import {checkOnArrival} from '../../templates/rescue.js';

/** Hooks a loop on the return to user mode, so that the class knows which tasks lose the CPU there. */
export const exitLoop = (within: string): Hook[] => [{within, find: 'schedule();', replace: 'aufair_schedule_user();'}];

/** Keeps a task that the rescue has lent to the fair class there when the core chooses its class again. */
const keepLoan = (within: string): Hook => ({
	within,
	find: '= __setscheduler_class(',
	below: '\tif (aufair_keeps_loan(p, next_class))\n\t\tnext_class = &fair_sched_class;',
});

/**
 * The rescue (D9) lends a starved task to the fair class. These hooks begin loans, make that class treat the task as
 * SCHED_IDLE, and end the loan when the task returns to user mode. Later kernel lines share them.
 */
export const loanHooks: Hooks = {
	'kernel/sched/core.c': [
		keepLoan('void rt_mutex_setprio('),
		checkOnArrival('ttwu_do_activate(struct', 'ttwu_do_wakeup(p);'),
		checkOnArrival('void wake_up_new_task(', 'wakeup_preempt(rq, p,'),
		{
			within: 'void sched_tick(',
			find: 'if (sched_feat(LATENCY_WARN))',
			above: '\tif (aufair_used())\n\t\taufair_rescue_tick(rq);',
		},
	],
	'kernel/sched/syscalls.c': [
		keepLoan('int __sched_setscheduler('),
		{
			within: 'int __sched_setscheduler(',
			find: '/* Avoid rq from going away',
			above: '\tif (aufair_task(p) && task_on_rq_queued(p))\n\t\taufair_rescue_check(rq, p);\n',
		},
		// Lag and deadline are in virtual time, which passes 341 times as fast for SCHED_IDLE as for nice 0.
		{
			within: 'void __setscheduler_params(',
			find: 'p->policy = policy;',
			above: [
				"\t/* A loan's lag and deadline would be far too large at another weight. */",
				'\tif (aufair_as_idle(p) && !aufair_policy(policy)) {',
				'\t\tp->se.vlag = 0;',
				'\t\tp->se.rel_deadline = 0;',
				'\t}',
				'',
			].join('\n'),
		},
	],
	'kernel/sched/sched.h': [
		{
			within: 'int task_has_idle_policy(',
			find: 'idle_policy(p->policy)',
			replace: 'idle_policy(p->policy) || aufair_as_idle(p)',
		},
	],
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
