// SPDX-License-Identifier: GPL-2.0-only
/* Endless loops, and hogs: loops that keep every CPU busy to starve others. */
#include "lib.h"

#define AUFAIR_HOGS_PER_CPU	40

void endless_loop(struct worker *self)
{
	for (s64 rounds = 1; ; rounds++) {
		log_if_new_turn(self);
		STORE(self->progress, rounds);
		spin();
	}
}

/*
 * Loops that are past their start, and lost the CPU in user code. They get
 * there as SCHED_OTHER, where they need not wait whole slices for each other.
 * Returns the first; the others follow it.
 */
struct worker *start_loops(int count, int policy, unsigned long cpus)
{
	struct worker *first = create_worker(endless_loop, SCHED_OTHER, cpus);

	for (int i = 1; i < count; i++)
		create_worker(endless_loop, SCHED_OTHER, cpus);
	release_workers();
	for (int i = 0; i < count; i++)
		if (!WAIT_FOR(LOAD(first[i].progress) > 1, 100 * count))
			die("loop %d did not start", i);
	for (int i = 0; i < count; i++)
		set_policy(first[i].pid, policy);
	return first;
}

/*
 * By the option hog=POLICY: one busy task on each CPU, or a crowd of them if
 * they are AUFAIR tasks. They wait for release_workers(). Returns the one on CPU 0.
 */
struct worker *create_hogs(void)
{
	int policy = policy_named(option("hog", "other"));
	int count = online_cpus() * (policy == aufair_policy() ? AUFAIR_HOGS_PER_CPU : 1);
	struct worker *first = create_worker(endless_loop, policy, CPU(0));

	for (int i = 1; i < count; i++)
		create_worker(endless_loop, policy, CPU(i % online_cpus()));
	return first;
}

/* Where the starved tasks may run, by the option pinned=0|1. */
unsigned long starved_cpus(void)
{
	return int_option("pinned", 1) ? CPU(0) : ALL_CPUS;
}
