// SPDX-License-Identifier: GPL-2.0-only
/*
 * Four SCHED_OTHER hogs start on one CPU and are then allowed on all four.
 * How much work do they get done, with AUFAIR loops on every CPU?
 *
 * With nohz_full= CPUs, each hog is pinned to a CPU and keeps the tick running
 * there. Otherwise idle CPUs would not pull the hogs, and only the hogs that
 * share a CPU with loops would pay for ticks.
 *
 *   loops=N
 */
#include "../lib/lib.h"

#define HOGS		4
#define TICKLESS_CPUS	"/sys/devices/system/cpu/nohz_full"

static bool tickless;

static void add_up(s64 *work, s64 *used, int sign)
{
	for (int i = 0; i < HOGS; i++) {
		*work += sign * LOAD(worker(i)->progress);
		*used += sign * cpu_time(worker(i)->pid);
	}
}

static void hog(struct worker *self)
{
	struct rlimit far_off = { 1000, 1000 };

	/*
	 * The tick keeps running, because the kernel has to check this limit.
	 */
	if (tickless)
		MUST(setrlimit(RLIMIT_CPU, &far_off));
	while (!LOAD(self->value))
		sleep_ticks(2);
	endless_loop(self);
}

int main(int argc UNUSED, char **argv)
{
	s64 begin, steady, steady_work = 0, used = 0, ignored = 0;

	parse_options(argv);
	tickless = strpbrk(read_file(TICKLESS_CPUS) ?: "", "0123456789");
	become_controller();
	for (int i = 0; i < HOGS; i++)
		create_worker(hog, SCHED_OTHER, CPU(1));
	for (int i = int_option("loops", 0); i--;)
		create_worker(endless_loop, aufair_policy(), ALL_CPUS);
	release_workers();
	sleep_ticks(100);

	for (int i = 0; i < HOGS; i++)
		STORE(worker(i)->value, 1);
	/* Keep this short: the fair balancer backs off from pinned tasks. */
	sleep_ticks(5);
	for (int i = 0; i < HOGS; i++)
		pin(worker(i)->pid, tickless ? CPU(i) : ALL_CPUS);

	add_up(&ignored, &used, -1);
	begin = now();
	sleep_ticks(1000);

	/*
	 * CPU time counts from the start, and shows how fast the hogs spread.
	 * Work cannot show that: with counted time all CPUs share one clock, so
	 * a CPU that still idles costs the hogs no work, and one that runs a
	 * loop does.
	 */
	add_up(&steady_work, &ignored, -1);
	steady = now();
	/* Spreading takes a varying part of a second, with or without loops. */
	sleep_ticks(14000);
	add_up(&steady_work, &used, 1);
	report("elapsed", now() - begin);
	report("steady", now() - steady);
	report("work", steady_work);
	report("used", used);
	return report_done();
}
