import type {Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

/** These hooks add the balancer's tick, tell it of a new affinity, and add a short cut to the class's pick. */
export const balanceHooks: Hooks = {
	'kernel/sched.c': [
		{within: 'void scheduler_tick(', find: 'task_tick(rq,', below: ifAufair('\taufair_balance_tick(rq);')},
		{
			within: 'int set_cpus_allowed_ptr(',
			find: '/* Can the task run',
			above: ifAufair('\tif (p->aufair.arrived)', '\t\taufair_update_movable(rq, p);') + '\n',
		},
		{
			within: 'pick_next_task(struct rq',
			find: 'class = sched_class_highest;',
			above:
				ifAufair(
					'\t/* Likewise if all tasks are in the AUFAIR class. */',
					'\tif (rq->nr_running && rq->nr_running == rq->aufair.nr_running)',
					'\t\treturn pick_next_task_aufair(rq);',
				) + '\n',
		},
	],
};
