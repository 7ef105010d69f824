import {mergeHooks} from '../../edits/hook.js';
import {idleHooks as earlier} from '../linux-6.12/idle-hooks.js';

/** D10. */
export const idleHooks = mergeHooks(earlier, {
	// The fair class's server stops after a period in which the CPU idles.
	'kernel/sched/deadline.c': [
		{within: 'void update_curr_dl_se(', find: 'idle_rq(rq)', replace: 'idle_rq(rq) || aufair_task(rq->curr)'},
	],
});
