import type {Hooks} from '../../edits/hook.js';
import {ifRescue} from '../../templates/text.js';

const exitLoop = '__exit_to_user_mode_loop(struct';

/** D9: where a stuck task gets the CPU, and where it gives it back. x86 and arm64 share the way to user mode. */
export const rescueHooks: Hooks = {
	'kernel/sched/core.c': [
		{
			within: '__pick_next_task(struct',
			find: 'p = class->pick_task(rq, rf);',
			above: ifRescue(
				'\t\tif (class == &fair_sched_class && aufair_rescuing(rq)) {',
				'\t\t\tp = aufair_rescue_pick(rq, false);',
				'\t\t\tif (p) {',
				'\t\t\t\tput_prev_set_next_task(rq, rq->donor, p);',
				'\t\t\t\treturn p;',
				'\t\t\t}',
				'\t\t}',
			),
		},
	],
	'kernel/sched/fair.c': [
		{
			within: 'fair_server_pick_task(struct',
			find: 'return pick_task_fair(',
			above: [
				'#ifdef CONFIG_SCHED_AUFAIR_RESCUE',
				'\treturn aufair_rescue_pick(dl_se->rq, false) ?:',
				'\t       pick_task_fair(dl_se->rq, rf) ?:',
				'\t       aufair_rescue_pick(dl_se->rq, true);',
				'#else',
			].join('\n'),
		},
		{within: 'fair_server_pick_task(struct', find: 'return pick_task_fair(', below: '#endif'},
	],
	'kernel/entry/common.c': [
		{
			within: exitLoop,
			find: 'local_irq_enable();',
			above: ifRescue(
				'\t\t/* An interrupt may preempt us before we get to schedule. */',
				'\t\tcurrent->aufair.rescue.in_user_code =',
				'\t\t\tti_work & (_TIF_NEED_RESCHED | _TIF_NEED_RESCHED_LAZY);',
			),
		},
		{within: exitLoop, find: 'schedule();', replace: 'aufair_schedule_user();'},
		{
			within: exitLoop,
			find: 'if (ti_work & _TIF_UPROBE)',
			above:
				ifRescue(
					'\t\t/* A task that was granted an extension has not scheduled. */',
					'\t\tcurrent->aufair.rescue.in_user_code = false;',
				) + '\n',
		},
	],
	'include/linux/resume_user_mode.h': [
		{within: 'void resume_user_mode_work(', find: 'rseq_handle_slowpath(', above: '\taufair_resume_user();\n'},
	],
};
