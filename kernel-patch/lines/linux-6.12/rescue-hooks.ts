import type {Hook, Hooks} from '../../edits/hook.js';
import {ifRescue} from '../../templates/text.js';

/** In a loop on the way to user mode, which turns interrupts on at `find`, and has the thread's flags in `flags`. */
const exitLoop = (within: string, find: string, flags: string): Hook[] => [
	{
		within,
		find,
		above: ifRescue(
			'\t\t/* An interrupt may preempt us before we get to schedule. */',
			`\t\tcurrent->aufair.rescue.in_user_code = ${flags} & _TIF_NEED_RESCHED;`,
		),
	},
	{within, find: 'schedule();', replace: 'aufair_schedule_user();'},
];

/** D9: where a stuck task gets the CPU, and where it gives it back. */
export const rescueHooks: Hooks = {
	'kernel/sched/core.c': [
		{
			within: '__pick_next_task(struct',
			find: 'if (class->pick_next_task) {',
			above: ifRescue(
				'\t\tif (class == &fair_sched_class && aufair_rescuing(rq)) {',
				'\t\t\tp = aufair_rescue_pick(rq, false);',
				'\t\t\tif (p) {',
				'\t\t\t\tput_prev_set_next_task(rq, rq->curr, p);',
				'\t\t\t\treturn p;',
				'\t\t\t}',
				'\t\t}',
			),
		},
	],
	'kernel/sched/fair.c': [
		{
			within: '*fair_server_pick_task(',
			find: 'return pick_task_fair(',
			above: [
				'#ifdef CONFIG_SCHED_AUFAIR_RESCUE',
				'\treturn aufair_rescue_pick(dl_se->rq, false) ?:',
				'\t       pick_task_fair(dl_se->rq) ?:',
				'\t       aufair_rescue_pick(dl_se->rq, true);',
				'#else',
			].join('\n'),
		},
		{within: '*fair_server_pick_task(', find: 'return pick_task_fair(', below: '#endif'},
	],
	'kernel/entry/common.c': exitLoop('exit_to_user_mode_loop(struct', 'local_irq_enable_exit_to_user(', 'ti_work'),
	'arch/arm64/kernel/entry-common.c': exitLoop('void do_notify_resume(', 'local_irq_enable(', 'thread_flags'),
	'include/linux/resume_user_mode.h': [
		{within: 'void resume_user_mode_work(', find: 'rseq_handle_notify_resume(', above: '\taufair_resume_user();\n'},
	],
};
