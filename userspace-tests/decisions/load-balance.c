// SPDX-License-Identifier: GPL-2.0-only
/*
 * Endless loops start on CPU 1 and are then allowed on all four CPUs. With
 * hog=NAME, a busy task of that policy then takes CPU 1.
 *
 *   tasks=N hog=NAME
 */
#include "../lib/lib.h"

static void report_lengths(const char *name, int tasks)
{
	s64 lengths[4] = { 0 };

	/* A controller that stayed busy would itself drive tasks off CPU 0. */
	for (int i = 0; i < tasks; i++) {
		lengths[cpu_of(worker(i)->pid)]++;
		sleep_for(NSEC_PER_SEC / 1000);
	}
	report_list(name, lengths, ARRAY_SIZE(lengths));
}

int main(int argc UNUSED, char **argv)
{
	s64 begin;
	int tasks;

	parse_options(argv);
	tasks = int_option("tasks", 12);
	become_controller();
	for (int i = 0; i < tasks; i++)
		create_worker(endless_loop, aufair_policy(), CPU(1));
	release_workers();
	report_lengths("before", tasks);

	begin = now();
	for (int i = 0; i < tasks; i++)
		pin(worker(i)->pid, ALL_CPUS);
	sleep_for(NSEC_PER_SEC);

	if (option("hog", NULL)) {
		start_worker(endless_loop, policy_named(option("hog", NULL)),
			     CPU(1));
		sleep_ticks(50);
	}
	report_lengths("after", tasks);
	report("elapsed", now() - begin);
	return report_done();
}
