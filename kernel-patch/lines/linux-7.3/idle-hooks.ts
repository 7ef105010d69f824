import {mergeHooks} from '../../edits/hook.js';
import {idleHooks as earlier} from '../linux-6.12/idle-hooks.js';

/** The class may use only idle time (D10). That takes the hooks of 6.12, and one in the deadline class. */
export const idleHooks = mergeHooks(earlier, {
	// The fair class's server stops after a period in which the CPU idles.
	'kernel/sched/deadline.c': [
		{within: 'void update_curr_dl_se(', find: 'idle_rq(rq)', replace: 'idle_rq(rq) || aufair_task(rq->curr)'},
	],
});
