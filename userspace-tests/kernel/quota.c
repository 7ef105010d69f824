// SPDX-License-Identifier: GPL-2.0-only
/* An AUFAIR loop and a SCHED_OTHER hog share a cgroup with a quota of 20%. */
#include "../lib/lib.h"

#define GROUP	"/cgroup/cpu/test/"

int main(void)
{
	s64 period = 50 * tick_length() / 1000, begin, loop_used, hog_used;
	struct worker *loop, *hog;

	become_controller();
	make_cgroup("cpu");
	MUST(write_file(GROUP "cpu.cfs_period_us", "%lld", period));
	MUST(write_file(GROUP "cpu.cfs_quota_us", "%lld", period / 5));
	loop = create_worker(endless_loop, aufair_policy(), CPU(0));
	hog = create_worker(endless_loop, SCHED_OTHER, CPU(0));
	join_cgroup("cpu", loop->pid, true);
	join_cgroup("cpu", hog->pid, true);
	release_workers();

	begin = now();
	loop_used = cpu_time(loop->pid);
	hog_used = cpu_time(hog->pid);
	sleep_ticks(2000);
	report("loopUsed", cpu_time(loop->pid) - loop_used);
	report("hogUsed", cpu_time(hog->pid) - hog_used);
	report("elapsed", now() - begin);

	MUST(write_file(GROUP "cpu.cfs_quota_us", "-1"));
	return report_done();
}
