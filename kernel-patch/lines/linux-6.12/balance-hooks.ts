import type {Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

/**
 * These hooks add the static key, the balancer's tick, and a short cut to the class's ->pick_task(), whose parameters
 * and arguments differ between lines.
 */
export const balanceHooksWith = (pickParameters: string, pickArguments: string): Hooks => ({
	'kernel/sched/sched.h': [
		{find: '*pick_task_idle(', below: `struct task_struct *pick_task_aufair(${pickParameters});`},
	],
	'kernel/sched/core.c': [
		{
			within: 'void sched_tick(',
			find: 'task_tick(rq,',
			below: '\tif (aufair_used())\n\t\taufair_balance_tick(rq);',
		},
		{
			within: '__pick_next_task(struct',
			find: 'restart:',
			above: [
				'\t/* Likewise from one AUFAIR task to the next. */',
				'\tif (aufair_task(rq->curr) && rq->nr_running && !nr_above_aufair(rq))',
				`\t\treturn pick_task_aufair(${pickArguments});`,
				'',
			].join('\n'),
		},
	],
	'kernel/sched/syscalls.c': [
		// This comes after the checks of permissions, so that a call which is refused changes nothing.
		{
			within: 'int __sched_setscheduler(',
			find: '/* Update task specific "requested" clamps',
			above: ifAufair('\tif (aufair_policy(policy))', '\t\tstatic_branch_enable(&aufair_used_key);') + '\n',
		},
	],
});
