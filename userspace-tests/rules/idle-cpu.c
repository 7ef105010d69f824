// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures whether the CPU idles when no AUFAIR task is ready. The AUFAIR tasks
 * that exist, if any, are blocked.
 *
 *   call=NAME tasks=N
 */
#include "../lib/lib.h"

#define QUIET_TIME	(NSEC_PER_SEC / 10)

static void sleeper(struct worker *self)
{
	prepare_channel(self);
	STORE(self->value, 1);
	block(self, 3600 * NSEC_PER_SEC);
	endless_loop(self);
}

static s64 idle_time(void)
{
	s64 idle = 0;

	sscanf(read_file("/proc/stat"), "cpu %*d %*d %*d %lld", &idle);
	return idle * (NSEC_PER_SEC / sysconf(_SC_CLK_TCK));
}

int main(int argc UNUSED, char **argv)
{
	s64 idle, used = 0;
	int tasks;

	parse_options(argv);
	tasks = int_option("tasks", 0);
	become_controller();
	open_channels(tasks);

	/* Give the class a task first, so it has to notice an empty queue. */
	runs_within(start_worker(endless_loop, aufair_policy(), CPU(0)), 100);
	kill_workers();

	for (int i = 0; i < tasks; i++)
		create_worker(sleeper, aufair_policy(), CPU(0));
	release_workers();
	for (int i = 0; i < tasks; i++)
		WAIT_FOR(LOAD(worker(i)->value) &&
			 state_of(worker(i)->pid) == 'S', 1000);
	/* A task can show as blocked, and be preempted just before it is. */
	sleep_ticks(3);

	for (int i = 0; i < tasks; i++)
		used -= cpu_time(worker(i)->pid);
	idle = idle_time();
	sleep_for(QUIET_TIME);
	report("idle", idle_time() - idle);
	report("quiet", QUIET_TIME);
	for (int i = 0; i < tasks; i++)
		used += cpu_time(worker(i)->pid);
	report("used", used);
	return report_done();
}
