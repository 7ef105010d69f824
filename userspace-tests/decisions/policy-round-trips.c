// SPDX-License-Identifier: GPL-2.0-only
/*
 * A nice 19 loop shares CPU 1 with a nice 0 loop, and is moved to another
 * policy and back on every tick. What does each get?
 *
 *   via=POLICY
 */
#include "../lib/lib.h"

int main(int argc UNUSED, char **argv)
{
	struct worker *plain, *nice;
	s64 plain_used, nice_used;
	int via;

	parse_options(argv);
	via = policy_named(option("via", "aufair"));
	become_controller();
	plain = create_worker(endless_loop, SCHED_OTHER, CPU(1));
	nice = create_worker(endless_loop, SCHED_OTHER, CPU(1));
	MUST(setpriority(PRIO_PROCESS, nice->pid, 19));
	release_workers();
	sleep_ticks(300);

	plain_used = cpu_time(plain->pid);
	nice_used = cpu_time(nice->pid);
	for (int i = 0; i < 3000; i++) {
		set_policy(nice->pid, via);
		set_policy(nice->pid, SCHED_OTHER);
		sleep_ticks(1);
	}
	report("plainUsed", cpu_time(plain->pid) - plain_used);
	report("niceUsed", cpu_time(nice->pid) - nice_used);
	return report_done();
}
