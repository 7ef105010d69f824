// SPDX-License-Identifier: GPL-2.0-only
/*
 * A SCHED_OTHER task has used up its cgroup's quota, so an AUFAIR loop has its
 * CPU. From another CPU, it is moved out of that cgroup. How long does the loop
 * run on? The kernel's move does not check for preemption.
 */
#include "../lib/lib.h"

#define GROUP	"/cgroup/cpu/test/"
#define ROUNDS	8

int main(void)
{
	struct worker *loop, *task;
	s64 delays[ROUNDS];

	become_controller();
	make_cgroup("cpu");
	MUST(write_file(GROUP "cpu.cfs_period_us", "1000000"));
	MUST(write_file(GROUP "cpu.cfs_quota_us", "1000"));
	loop = start_loops(1, aufair_policy(), CPU(1));
	task = start_worker(endless_loop, SCHED_OTHER, CPU(1));

	for (int round = 0; round < ROUNDS; round++) {
		s64 before;

		join_cgroup("cpu", task->pid, true);
		if (!runs_within(loop, 1000))
			die("the task was not throttled");
		sleep_ticks(10 + 7 * round);
		join_cgroup("cpu", task->pid, false);
		before = cpu_time(loop->pid);
		sleep_ticks(slice_ticks());
		delays[round] = cpu_time(loop->pid) - before;
	}
	report_list("delays", delays, ROUNDS);

	MUST(write_file(GROUP "cpu.cfs_quota_us", "-1"));
	return report_done();
}
