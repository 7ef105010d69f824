import type {Hook, Hooks} from '../../edits/hook.js';
import {checkOnArrival} from '../../templates/rescue.js';
import {ifRescue} from '../../templates/text.js';

const exitCode: Hook = {
	find: '#include <asm/ftrace.h>',
	above: ifRescue(
		'/* This file calls schedule() only on the way to user mode. */',
		'#define schedule aufair_schedule_user',
	),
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
 * The rescue (D9) lends a starved task to the fair class. These hooks begin loans, make that class treat the task as
 * SCHED_IDLE, and end the loan when the task returns to user mode.
 */
export const rescueHooks: Hooks = {
	'kernel/sched.c': [
		keepLoan('void rt_mutex_setprio(', 'p->prio = prio;'),
		keepLoan('__setscheduler(struct rq', 'set_load_weight(p);'),
		checkOnArrival('int try_to_wake_up(', 'p->state = TASK_RUNNING;'),
		{within: 'void scheduler_tick(', find: 'raw_spin_unlock(', above: '\taufair_rescue_tick(rq);'},
		{within: 'void set_load_weight(', find: '== SCHED_IDLE', replace: '== SCHED_IDLE || aufair_as_idle(p)'},
	],
	'kernel/sched_fair.c': [
		{find: 'curr->policy == SCHED_IDLE', replace: 'curr->policy == SCHED_IDLE || aufair_as_idle(curr)'},
		{
			within: 'void set_last_buddy(',
			find: '!= SCHED_IDLE',
			replace: '!= SCHED_IDLE && !aufair_as_idle(task_of(se))',
		},
	],
	'arch/x86/kernel/entry_32.S': [exitCode],
	'arch/x86/kernel/entry_64.S': [exitCode],
	'include/linux/tracehook.h': [{find: emptyHook, replace: `${emptyHook}\n\taufair_resume_user();`}],
};
