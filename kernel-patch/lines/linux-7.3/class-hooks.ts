import {mergeHooks, withoutHooks} from '../../edits/hook.js';
import {classHooks as earlier} from '../linux-6.12/class-hooks.js';

/** These are the hooks of 6.12, except that the fast path to the class's pick calls its ->pick_task(). */
export const classHooks = mergeHooks(withoutHooks(earlier, '*pick_task_idle(', 'restart:'), {
	'kernel/sched/sched.h': [
		{find: '*pick_task_idle(', below: 'struct task_struct *pick_task_aufair(struct rq *rq, struct rq_flags *rf);'},
	],
	'kernel/sched/core.c': [
		{
			within: '__pick_next_task(struct',
			find: 'if (!p)',
			above: [
				"\t\t/* A task of ours can arrive while the fair class's pick drops the lock. */",
				'\t\tif (!p && aufair_nr_running(rq))',
				'\t\t\tgoto restart;',
				'',
			].join('\n'),
		},
		{
			within: '__pick_next_task(struct',
			find: 'restart:',
			above: [
				'\t/*',
				'\t * Likewise from one AUFAIR task to the next.',
				'\t * The pick does all that such a switch needs.',
				'\t */',
				'\tif (aufair_task(rq->curr) && rq->nr_running && !nr_above_aufair(rq))',
				'\t\treturn pick_task_aufair(rq, rf);',
				'',
			].join('\n'),
		},
	],
});
