// SPDX-License-Identifier: GPL-2.0-only
/*
 * Four SCHED_OTHER hogs start on one CPU and are then allowed on all four.
 * How much work do they get done, with AUFAIR loops on every CPU?
 *
 *   loops=N
 */
#include "lib/lib.h"

#define HOGS	4

static void add_up(long *work, long *used, int sign)
{
	for (int i = 0; i < HOGS; i++) {
		*work += sign * LOAD(worker(i)->progress);
		*used += sign * cpu_time(worker(i)->pid);
	}
}

static void hog(struct worker *self)
{
	while (!LOAD(self->value))
		nap(10);
	endless_loop(self);
}

int main(int argc UNUSED, char **argv)
{
	long begin, work = 0, used = 0;

	parse_options(argv);
	take_control();
	for (int i = 0; i < HOGS; i++)
		create(hog, SCHED_OTHER, CPU(1));
	for (int i = number("loops", 0); i--;)
		create(endless_loop, aufair(), ALL_CPUS);
	release();
	nap(100);

	for (int i = 0; i < HOGS; i++)
		STORE(worker(i)->value, 1);
	nap(50);
	for (int i = 0; i < HOGS; i++)
		pin(worker(i)->pid, ALL_CPUS);

	add_up(&work, &used, -1);
	begin = now();
	nap(5000);
	add_up(&work, &used, 1);
	report("elapsed", now() - begin);
	report("work", work);
	report("used", used);
	return report_done();
}
