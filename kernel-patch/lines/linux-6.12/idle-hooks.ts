import type {Hooks} from '../../edits/hook.js';

/**
 * The class may use only idle time (D10). So wherever a higher class counts a CPU's tasks or asks whether it idles,
 * these hooks leave the AUFAIR tasks out. Most of them matter only in the `groups` and `topology` runs of `npm run
 * matrix`.
 */
export const idleHooks: Hooks = {
	'kernel/sched/fair.c': [
		// The kernel asks this wherever a CPU with only SCHED_IDLE tasks is as good as an idle one.
		{within: 'int sched_idle_rq(', find: 'rq->nr_running ==', replace: 'nr_above_aufair(rq) =='},
		// Among CPUs that share a cache, the balancer evens out the numbers of tasks, or of idle CPUs.
		{within: 'void update_sg_lb_stats(', find: '= rq->nr_running', replace: '= nr_above_aufair(rq)'},
		{within: 'void update_sg_lb_stats(', find: 'idle_cpu(i)', replace: '(idle_cpu(i) || aufair_nr_running(rq))'},
		// The balancer looks only at the busiest CPU. Where a hog has that, it leaves two light tasks on another for
		// good, unless background tasks make theirs look full.
		{
			within: 'void update_sg_lb_stats(',
			find: 'sgs->group_util += cpu_util_cfs(i);',
			replace: [
				'/* AUFAIR tasks fill up a shared CPU, as SCHED_IDLE tasks do. */',
				'\t\tsgs->group_util += aufair_nr_running(rq) && nr_above_aufair(rq) > 1 ?',
				'\t\t\t\t   capacity_of(i) : cpu_util_cfs(i);',
			].join('\n'),
		},
		// A CPU pulls tasks when it runs out of work, and one idle CPU balances on behalf of each group of CPUs.
		{within: 'int should_we_balance(', find: 'env->dst_rq->nr_running', replace: 'nr_above_aufair(env->dst_rq)'},
		{
			within: 'int should_we_balance(',
			find: '!idle_cpu(cpu)',
			replace: '!idle_cpu(cpu) && !aufair_task(cpu_curr(cpu))',
		},
		// A throttled group that may run again takes the CPU at once.
		{
			within: 'void unthrottle_cfs_rq(',
			find: 'rq->curr == rq->idle',
			replace: '(rq->curr == rq->idle || aufair_task(rq->curr))',
		},
	],
	// The balancer evens out the numbers of tasks only for a CPU that was idle at its tick.
	// With || in place of |, the kernel's code would change even when the class is off.
	'kernel/sched/core.c': [
		{within: 'void sched_tick(', find: '= idle_cpu(cpu)', replace: '= idle_cpu(cpu) | aufair_task(curr)'},
	],
};
