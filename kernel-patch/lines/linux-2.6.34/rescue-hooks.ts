import type {Hook, Hooks} from '../../edits/hook.js';
import {ifRescue} from '../../templates/text.js';

const exitCode: Hook = {
	find: '#include <asm/ftrace.h>',
	above: ifRescue(
		'/* This file calls schedule() only on the way to user mode. */',
		'#define schedule aufair_schedule_user',
	),
};

const emptyHook = 'notify_resume(struct pt_regs *regs)\n{';

/** D9: where a stuck task gets the CPU, and where it gives it back. */
export const rescueHooks: Hooks = {
	'kernel/sched.c': [
		{
			within: 'pick_next_task(struct rq',
			find: 'p = class->pick_next_task(rq);',
			above: ifRescue(
				'\t\tif (class == &fair_sched_class && aufair_rescuing(rq)) {',
				'\t\t\tp = aufair_rescue_pick(rq, false);',
				'\t\t\tif (p) {',
				'\t\t\t\tp->se.exec_start = rq->clock;',
				'\t\t\t\treturn p;',
				'\t\t\t}',
				'\t\t}',
			),
		},
	],
	'arch/x86/kernel/entry_32.S': [exitCode],
	'arch/x86/kernel/entry_64.S': [exitCode],
	'include/linux/tracehook.h': [{find: emptyHook, replace: `${emptyHook}\n\taufair_resume_user();`}],
};
