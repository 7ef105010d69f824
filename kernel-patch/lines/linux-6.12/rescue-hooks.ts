import {mergeHooks, type Hook, type Hooks} from '../../edits/hook.js';

/** A loop on the way to user mode tells the class which tasks lose the CPU there. */
export const exitLoop = (within: string): Hook[] => [{within, find: 'schedule();', replace: 'aufair_schedule_user();'}];

/** Where the core chooses a task's class anew, a loan goes on. */
const keepLoan = (within: string): Hook => ({
	within,
	find: '= __setscheduler_class(',
	below: '\tif (aufair_keeps_loan(p, next_class))\n\t\tnext_class = &fair_sched_class;',
});

/** What makes the fair class treat a task on loan as SCHED_IDLE, and what ends the loan. Later lines share these. */
export const loanHooks: Hooks = {
	'kernel/sched/core.c': [keepLoan('void rt_mutex_setprio(')],
	'kernel/sched/syscalls.c': [
		keepLoan('int __sched_setscheduler('),
		// It takes no privilege to leave AUFAIR.
		{find: 'task_has_idle_policy(p) &&', replace: 'idle_policy(p->policy) &&'},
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

/** D9. */
export const rescueHooks = mergeHooks(loanHooks, {
	'kernel/entry/common.c': exitLoop('exit_to_user_mode_loop(struct'),
	'arch/arm64/kernel/entry-common.c': exitLoop('void do_notify_resume('),
});
