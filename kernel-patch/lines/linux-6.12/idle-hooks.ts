import type {Hook, Hooks} from '../../edits/hook.js';
import {ifAufair} from '../../templates/text.js';
import {countAbove, passAsIdle} from '../idle-hooks.js';

const placement: Hook[] = [
	countAbove('int sched_idle_rq(', 'rq->nr_running =='),
	countAbove('wake_affine_idle(int', 'rq->nr_running -'),
	passAsIdle('wake_affine_idle(int', 'available_idle_cpu(this_cpu)'),
	passAsIdle('wake_affine_idle(int', 'available_idle_cpu(prev_cpu) ?'),
	passAsIdle('wake_affine_idle(int', '(available_idle_cpu(prev_cpu))'),
	countAbove('int select_idle_sibling(', 'this_rq()->nr_running'),
	countAbove('void update_sg_wakeup_stats(', '= rq->nr_running'),
	{
		within: 'void update_sg_wakeup_stats(',
		find: 'idle_cpu_without(i, p)',
		replace: '(idle_cpu_without(i, p) || aufair_only(rq))',
	},
];

const idleCores: Hook[] = [
	passAsIdle('bool is_core_idle(', 'idle_cpu(sibling)'),
	passAsIdle('void __update_idle_core(', 'available_idle_cpu(cpu)'),
	passAsIdle('static int select_idle_core(', '!available_idle_cpu(cpu)'),
];

const balancing: Hook[] = [
	countAbove('int task_hot(', 'env->dst_rq->nr_running'),
	countAbove('int detach_tasks(', '(env->src_rq->nr_running'),
	countAbove('int detach_tasks(', '&& env->src_rq->nr_running'),
	countAbove('void update_sg_lb_stats(', '= rq->nr_running'),
	passAsIdle('void update_sg_lb_stats(', 'idle_cpu(i)'),
	countAbove('int should_we_balance(', 'env->dst_rq->nr_running'),
	passAsIdle('int should_we_balance(', '!idle_cpu(cpu)'),
	countAbove('int sched_balance_rq(int', '(busiest->nr_running >'),
	countAbove('int active_load_balance_cpu_stop(', 'busiest_rq->nr_running'),
	passAsIdle('void sched_balance_domains(', 'idle = idle_cpu(cpu)'),
	countAbove('static void nohz_balancer_kick(', 'rq->nr_running >='),
	{find: 'this_rq->nr_running !=', replace: 'nr_above_aufair(this_rq) !='},
	{
		find: 'update_misfit_status(NULL, this_rq);',
		above:
			ifAufair(
				'\t/* To this class, the CPU was idle already. */',
				'\tif (aufair_task(this_rq->curr))',
				'\t\treturn 0;',
			) + '\n',
	},
];

const numa: Hook[] = [
	countAbove('void update_numa_stats(', '!rq->nr_running'),
	passAsIdle('void update_numa_stats(', '&& idle_cpu(cpu)'),
	passAsIdle('bool task_numa_compare(', '!idle_cpu(cpu) &&'),
	{within: 'bool task_numa_compare(', find: 'is_idle_task(cur)', replace: 'is_idle_task(cur) || aufair_task(cur)'},
	passAsIdle('void task_numa_assign(', '!idle_cpu(cpu)'),
	passAsIdle('bool task_numa_compare(', 'idle_cpu(env->best_cpu)) {'),
	passAsIdle('bool task_numa_compare(', '&& idle_cpu(env->best_cpu))'),
	{find: 'rq->nr_running > rq->nr_numa', replace: 'nr_above_aufair(rq) > rq->nr_numa'},
	{find: '(rq->nr_running > rq->nr_pref', replace: '(nr_above_aufair(rq) > rq->nr_pref'},
	{find: 'env->src_rq->nr_running > env', replace: 'nr_above_aufair(env->src_rq) > env'},
];

/** A throttled group or real-time queue that may run again finds a CPU with nothing better to do. */
const unthrottling = (within: string): Hook => ({
	within,
	find: 'rq->curr == rq->idle',
	replace: '(rq->curr == rq->idle || aufair_task(rq->curr))',
});

/** D10: wherever a higher class counts a CPU's tasks or asks whether it idles, AUFAIR tasks must not count. */
export const idleHooks: Hooks = {
	'kernel/sched/fair.c': [
		unthrottling('void unthrottle_cfs_rq('),
		countAbove('void yield_task_fair(', 'rq->nr_running =='),
		...placement,
		...idleCores,
		...balancing,
		...numa,
	],
	'kernel/sched/rt.c': [unthrottling('int do_sched_rt_period_timer(')],
	'kernel/sched/core.c': [
		passAsIdle('void sched_tick(', '= idle_cpu(cpu)'),
		// The length of idle periods decides whether a CPU looks for work when it runs out.
		{within: 'ttwu_do_activate(struct', find: '(rq->idle_stamp)', replace: '(rq->idle_stamp && !aufair_task(p))'},
	],
	'kernel/sched/pelt.h': [
		{
			find: 'is_idle_task(rq->curr)',
			replace: 'is_idle_task(rq->curr) ||\n\t\t     (aufair_task(rq->curr) && !aufair_rescued(rq, rq->curr))',
		},
	],
	'kernel/sched/sched.h': [
		{
			find: '#include "cpudeadline.h"',
			below:
				'\n#define available_idle_above_aufair(cpu) \\\n' +
				'\t(available_idle_cpu(cpu) || aufair_only(cpu_rq(cpu)))',
		},
		// Other CPUs look for work only while some CPU is marked as overloaded.
		{within: 'void add_nr_running(', find: 'prev_nr < 2', replace: 'prev_nr - aufair_nr_running(rq) < 2'},
		countAbove('void add_nr_running(', 'rq->nr_running >= 2'),
	],
};
