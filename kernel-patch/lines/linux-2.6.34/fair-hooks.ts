import type {Hook} from '../../edits/hook.js';

/** The class's rank, and the places where AUFAIR tasks must not count for the fair class's balancer. */
export const fairHooks: Hook[] = [
	{within: 'void update_sg_lb_stats(', find: '&& rq->nr_running', replace: '&& nr_above_aufair(rq)'},
	{within: 'void update_sg_lb_stats(', find: 'idle_cpu(i)', replace: '(idle_cpu(i) || aufair_only(rq))'},
	{within: 'void update_sg_lb_stats(', find: '+= rq->nr_running', replace: '+= nr_above_aufair(rq)'},
	{within: 'find_busiest_queue(struct', find: 'rq->nr_running', replace: 'nr_above_aufair(rq)'},
	{within: 'int load_balance(', find: '(busiest->nr_running >', replace: '(nr_above_aufair(busiest) >'},
	{within: 'void active_load_balance(', find: 'busiest_rq->nr_running', replace: 'nr_above_aufair(busiest_rq)'},
	{within: 'void run_rebalance_domains(', find: 'idle_at_tick ?', replace: 'idle_at_tick || aufair_only(this_rq) ?'},
	{find: '= &idle_sched_class,', above: '#ifdef CONFIG_SCHED_AUFAIR\n\t.next\t\t\t= &aufair_sched_class,\n#else'},
	{find: '= &idle_sched_class,', below: '#endif'},
];
