import {mergeHooks, type Hook, type Hooks} from '../../edits/hook.js';
import {ifRescue} from '../../templates/text.js';

/** Hooks a loop on the return to user mode, so that the class knows which tasks lose the CPU there. */
export const exitLoop = (within: string): Hook[] => [{within, find: 'schedule();', replace: 'aufair_schedule_user();'}];

/** Keeps a task that the rescue has lent to the fair class there when the core chooses its class again. */
const keepLoan = (within: string): Hook => ({
	within,
	find: '= __setscheduler_class(',
	below: '\tif (aufair_keeps_loan(p, next_class))\n\t\tnext_class = &fair_sched_class;',
});

/**
 * These hooks make the fair class treat a task on loan as SCHED_IDLE, and end the loan when the task returns to user
 * mode. Later kernel lines share them.
 */
export const loanHooks: Hooks = {
	'kernel/sched/core.c': [keepLoan('void rt_mutex_setprio(')],
	'kernel/sched/syscalls.c': [
		keepLoan('int __sched_setscheduler('),
		// Leaving SCHED_IDLE can take privilege, but leaving AUFAIR takes none, even for a task on loan.
		{find: 'task_has_idle_policy(p) &&', replace: 'idle_policy(p->policy) &&'},
	],
	// CPUs with only AUFAIR tasks look idle, so they would pull a task on loan back and forth in each other's gaps.
	'kernel/sched/fair.c': [
		{
			within: 'int can_migrate_task(',
			find: '&= ~LBF_ALL_PINNED',
			below:
				'\n' +
				ifRescue(
					'\t/* A loan sheds its debt in an empty queue. Move it only if starved. */',
					'\tif (aufair_as_idle(p) && env->src_rq->aufair.lost_ticks < AUFAIR_RESCUE_DELAY)',
					'\t\treturn 0;',
				),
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

/** These are the hooks of the rescue (D9), which lends a starved task to the fair class until it leaves the kernel. */
export const rescueHooks = mergeHooks(loanHooks, {
	'kernel/entry/common.c': exitLoop('exit_to_user_mode_loop(struct'),
	'arch/arm64/kernel/entry-common.c': exitLoop('void do_notify_resume('),
});
