import type {Hook} from '../../edits/hook.js';

/** Where the fair class counts a CPU's tasks or asks whether it idles, AUFAIR tasks must not count. */
export const fairHooks: Hook[] = [
	// A group that comes off its bandwidth throttle takes the CPU at once.
	{
		within: 'void unthrottle_cfs_rq(',
		find: 'rq->curr == rq->idle &&',
		replace: '(rq->curr == rq->idle || aufair_task(rq->curr)) &&',
	},

	// Wake-up and fork placement
	{within: 'int sched_idle_rq(', find: 'rq->nr_running ==', replace: 'nr_above_aufair(rq) =='},
	{within: 'wake_affine_idle(int', find: 'rq->nr_running -', replace: 'nr_above_aufair(rq) -'},
	{within: 'void update_sg_wakeup_stats(', find: '= rq->nr_running', replace: '= nr_above_aufair(rq)'},
	{within: 'void update_sg_wakeup_stats(', find: 'idle_cpu_without(i, p)', replace: '(idle_cpu_without(i, p) || aufair_only(rq))'},

	// Load balancing
	{within: 'int detach_tasks(', find: '(env->src_rq->nr_running', replace: '(nr_above_aufair(env->src_rq)'},
	{within: 'int detach_tasks(', find: '&& env->src_rq->nr_running', replace: '&& nr_above_aufair(env->src_rq)'},
	{within: 'void update_sg_lb_stats(', find: '= rq->nr_running', replace: '= nr_above_aufair(rq)'},
	{within: 'void update_sg_lb_stats(', find: 'idle_cpu(i)', replace: '(idle_cpu(i) || aufair_only(rq))'},
	{within: 'int should_we_balance(', find: 'env->dst_rq->nr_running', replace: 'nr_above_aufair(env->dst_rq)'},
	{within: 'int should_we_balance(', find: '!idle_cpu(cpu)', replace: '!idle_cpu(cpu) && !aufair_only(cpu_rq(cpu))'},
	{within: 'int sched_balance_rq(int', find: '(busiest->nr_running >', replace: '(nr_above_aufair(busiest) >'},
	{within: 'int active_load_balance_cpu_stop(', find: 'busiest_rq->nr_running', replace: 'nr_above_aufair(busiest_rq)'},
	{within: 'static void nohz_balancer_kick(', find: 'rq->nr_running >=', replace: 'nr_above_aufair(rq) >='},
];
