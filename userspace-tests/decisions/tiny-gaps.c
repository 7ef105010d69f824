// SPDX-License-Identifier: GPL-2.0-only
/*
 * A job sleeps for a moment after each burst. How much of the CPU does a task
 * get beside it? That decides how long its locks stay held.
 *
 *   policy=NAME	the task's policy
 *   leaves=1		it is a loop, and is made SCHED_OTHER before it is
 *			measured; otherwise it stays in an endless system call
 */
#include "../lib/lib.h"

#define GAP	(NSEC_PER_SEC / 10000)

static char buffer[MIB];
static bool leaves;

static void reader(struct worker *self)
{
	read_zeros(self, buffer, MIB, 1000);
}

/* A burst is too short to use up a tick of credit against the task. */
static void job(struct worker *self UNUSED)
{
	s64 burst = tick_length() * (leaves ? 1 : 100);

	for (;;) {
		for (s64 end = cpu_time(0) + burst; cpu_time(0) < end;)
			spin();
		sleep_for(GAP);
	}
}

int main(int argc UNUSED, char **argv)
{
	s64 begin, before;
	pid_t pid;

	parse_options(argv);
	leaves = int_option("leaves", 0);
	become_controller();
	pid = start_worker(leaves ? endless_loop : reader, SCHED_OTHER, CPU(0))->pid;
	sleep_ticks(20);
	set_policy(pid, policy_named(option("policy", "aufair")));
	start_worker(job, SCHED_OTHER, CPU(0));
	sleep_for(NSEC_PER_SEC / 2);
	if (leaves)
		set_policy(pid, SCHED_OTHER);

	begin = now();
	before = cpu_time(pid);
	/* A loan gets one tick in 341. */
	sleep_ticks(leaves ? 300 : 4000);
	report("used", cpu_time(pid) - before);
	report("elapsed", now() - begin);
	kill_workers();
	return report_done();
}
