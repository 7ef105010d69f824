// SPDX-License-Identifier: GPL-2.0-only
/*
 * A SCHED_OTHER task has the kernel freeze all tasks and thaw them again, as
 * a test of suspend, while hogs starve AUFAIR loops.
 *
 *   tasks=N
 */
#include "../lib/lib.h"

/* When it has finished, self->value is 1 plus the errno of the attempt. */
static void suspender(struct worker *self)
{
	const char *states = read_file("/sys/power/state");
	const char *state = strstr(states, "freeze") ? "freeze" : "disk";

	/* Old kernels always stay frozen for five seconds. */
	write_file("/sys/module/suspend/parameters/pm_test_delay", "0");
	errno = 0;
	write_file("/sys/power/state", "%s", state);
	STORE(self->value, 1 + errno);
}

int main(int argc UNUSED, char **argv)
{
	struct worker *w;

	parse_options(argv);
	become_controller();
	MUST(write_file("/sys/power/pm_test", "freezer"));
	start_loops(int_option("tasks", 1), aufair_policy(), CPU(0));
	create_hogs();
	release_workers();

	w = start_worker(suspender, SCHED_OTHER, CPU(0));
	while (!LOAD(w->value))
		sleep_ticks(10);
	MUST(write_file("/sys/power/pm_test", "none"));
	report("error", w->value - 1);
	return report_done();
}
