import type {Hook, Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';

/** Makes a count of a run queue's tasks leave out the AUFAIR tasks. `find` must contain `QUEUE->nr_running`. */
const countAbove = (within: string, find: string): Hook => ({
	within,
	find,
	replace: find.replace(/(\w+(?:\(\))?)->nr_running/, 'nr_above_aufair($1)'),
});

/**
 * The class may use only idle time (D10). So wherever a higher class counts a CPU's tasks or asks whether it idles,
 * these hooks leave the AUFAIR tasks out.
 */
export const idleHooks: Hooks = {
	'kernel/sched.c': [
		{
			within: 'long cpu_avg_load_per_task(',
			find: 'if (nr_running)',
			above: ifAufair('\tnr_running = nr_above_aufair(rq);'),
		},
		countAbove('task_hot(struct', 'this_rq()->nr_running'),
		// The length of idle periods decides whether a CPU looks for work when it runs out.
		{within: 'int try_to_wake_up(', find: '(rq->idle_stamp)', replace: '(rq->idle_stamp && !aufair_task(p))'},
		{
			within: 'void __sched schedule(',
			find: '!rq->nr_running',
			above: '#ifdef CONFIG_SCHED_AUFAIR\n\tif (unlikely(aufair_newly_idle(rq, prev)))\n#else',
		},
		{within: 'void __sched schedule(', find: '!rq->nr_running', below: '#endif'},
	],
	'kernel/sched_fair.c': [
		countAbove('int move_tasks(', 'this_rq->nr_running'),
		countAbove('void update_sg_lb_stats(', '&& rq->nr_running'),
		{
			within: 'void update_sg_lb_stats(',
			find: 'idle_cpu(i)',
			replace: '(idle_cpu(i) || (aufair_nr_running(rq) && !nr_above_aufair(rq)))',
		},
		countAbove('void update_sg_lb_stats(', '+= rq->nr_running'),
		countAbove('find_busiest_queue(struct', 'rq->nr_running'),
		countAbove('int load_balance(', '(busiest->nr_running >'),
		countAbove('void active_load_balance(', 'busiest_rq->nr_running'),
		// As with idle_at_tick, only the running task counts, even if another task has just woken.
		{
			within: 'void run_rebalance_domains(',
			find: 'idle_at_tick ?',
			replace: 'idle_at_tick || aufair_task(current) ?',
		},
	],
};
