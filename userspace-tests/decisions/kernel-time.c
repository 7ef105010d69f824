// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUFAIR tasks that loop in system calls are starved by a hog, so each is lent
 * to the fair class. Does their user code run, or their policy change?
 */
#include "../lib/lib.h"

#define TASKS		120
#define MEASURE		(5 * NSEC_PER_SEC)
#define SAMPLES		50

static void calls(struct worker *self)
{
	static char buffer[1 << 16];
	int zero = open("/dev/zero", O_RDONLY);

	for (;;) {
		INC(self->progress);
		if (self->index % 3 == 0)
			sched_yield();
		else if (self->index % 3 == 1)
			sleep_for(NSEC_PER_SEC / 100);
		else
			MUST(read(zero, buffer, sizeof(buffer)));
	}
}

static s64 total_cpu_time(void)
{
	s64 total = 0;

	for (int i = 0; i < TASKS; i++)
		total += cpu_time(worker(i)->pid);
	return total;
}

int main(void)
{
	s64 used, progress, changes = 0;

	become_controller();
	for (int i = 0; i < TASKS; i++)
		create_worker(calls, aufair_policy(), CPU(0));
	release_workers();
	for (int i = 0; i < TASKS; i++)
		if (!WAIT_FOR(LOAD(worker(i)->progress), round_timeout(TASKS)))
			die("task %d did not start", i);

	start_worker(endless_loop, SCHED_OTHER, CPU(0));
	progress = total_progress(worker(0), TASKS);
	used = total_cpu_time();
	for (int i = 0; i < SAMPLES; i++) {
		sleep_for(MEASURE / SAMPLES);
		changes += policy_of(worker(i)->pid) != aufair_policy();
	}
	report("usedOnLoan", total_cpu_time() - used);
	report("progress", total_progress(worker(0), TASKS) - progress);
	report("policyChanges", changes);
	return report_done();
}
