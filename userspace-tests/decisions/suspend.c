// SPDX-License-Identifier: GPL-2.0-only
/*
 * A SCHED_OTHER task has the kernel freeze all tasks and thaw them again, as
 * a test of suspend, while hogs starve AUFAIR loops.
 *
 *   tasks=N policy=NAME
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

/* Returns how long the last attempt to freeze took by the kernel log, or -1. */
static s64 freezing_time(void)
{
	const char *last = NULL, *at = kernel_log();

	while ((at = strstr(at, "Freezing user space")))
		last = at++;
	at = last ? strstr(last, "(elapsed ") : NULL;
	return at ? atof(at + strlen("(elapsed ")) * NSEC_PER_SEC : -1;
}

int main(int argc UNUSED, char **argv)
{
	struct worker *w;

	parse_options(argv);
	become_controller();
	MUST(write_file("/sys/power/pm_test", "freezer"));
	start_loops(int_option("tasks", 1),
		    policy_named(option("policy", "aufair")), CPU(0));
	create_hogs();
	release_workers();

	w = start_worker(suspender, SCHED_OTHER, CPU(0));
	while (!LOAD(w->value))
		sleep_ticks(10);
	MUST(write_file("/sys/power/pm_test", "none"));
	report("happened", w->value == 1);
	report("elapsed", freezing_time());
	return report_done();
}
