// SPDX-License-Identifier: GPL-2.0-only
/*
 * Very many threads become ready at the same time.
 *
 *   tasks=N
 *   yields=0	each thread has one turn instead of three
 */
#include "../lib/lib.h"

#define TURNS	3

static int gate, arrived, served, yields;

static int thread_main(void *unused UNUSED)
{
	set_policy(0, aufair_policy());
	INC(arrived);
	while (!LOAD(gate))
		futex(&gate, FUTEX_WAIT, 0, 0);
	for (int i = 1; i < TURNS && yields; i++)
		sched_yield();
	INC(served);
	return 0;
}

int main(int argc UNUSED, char **argv)
{
	int tasks, ready = 0;

	parse_options(argv);
	tasks = int_option("tasks", 5000);
	yields = int_option("yields", 1);
	become_controller();
	start_threads(thread_main, tasks);
	WAIT_FOR(LOAD(arrived) == tasks, 20 * tasks);

	/* Real-time throttling must not let the first ones finish early. */
	write_file("/proc/sys/kernel/sched_rt_runtime_us", "-1");
	STORE(gate, 1);
	futex(&gate, FUTEX_WAKE, tasks, 0);
	sscanf(read_file("/proc/loadavg"), "%*s %*s %*s %d", &ready);
	write_file("/proc/sys/kernel/sched_rt_runtime_us", "950000");

	WAIT_FOR(LOAD(served) == tasks, 20 * tasks);
	report("ready", ready);
	report("served", served);
	return report_done();
}
