// SPDX-License-Identifier: GPL-2.0-only
/* Reads the scheduler's debug files while one of five loops is in mid-turn. */
#include "../lib/lib.h"

#define LOOPS	5

static s64 value_of(pid_t pid, const char *name)
{
	const char *line = strstr(read_file("/proc/%d/sched", pid) ?: "", name);

	return line ? atoll(strchr(line, ':') + 1) : -1;
}

int main(void)
{
	become_controller();
	for (int i = 0; i < LOOPS; i++)
		create_worker(endless_loop, aufair_policy(), CPU(0));
	release_workers();
	sleep_ticks(slice_ticks() / 2 + 1);

	/* The controller keeps the CPU from here on, so the queue stays put. */
	for (int i = 0; i < LOOPS; i++) {
		pid_t pid = worker(i)->pid;

		report_row("tasks", "'pid':%d,'weight':%lld,'ticksLeft':%lld",
			   pid, value_of(pid, "aufair.weight"),
			   value_of(pid, "aufair.ticks_left"));
	}
	report_text("debug", strstr(sched_debug(), "aufair_rq[0]"));
	return report_done();
}
