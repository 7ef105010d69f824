// SPDX-License-Identifier: GPL-2.0-only
/* Tasks that keep every CPU busy, and loops for them to starve. */
#include "lib.h"

#define CROWD	40

/*
 * Loops that are past their start, and lost the CPU in user code. They get
 * there as SCHED_OTHER, where they need not wait whole slices for each other.
 * Returns the first; the others follow it.
 */
struct worker *start_loops(int count, int policy, unsigned long cpus)
{
	struct worker *first = create(endless_loop, SCHED_OTHER, cpus);

	for (int i = 1; i < count; i++)
		create(endless_loop, SCHED_OTHER, cpus);
	release();
	for (int i = 0; i < count; i++)
		if (!WAIT_FOR(LOAD(first[i].progress) > 1, 100 * count))
			die("loop %d did not start", i);
	for (int i = 0; i < count; i++)
		set_policy(first[i].pid, policy);
	return first;
}

/*
 * By the option hog=POLICY: one busy task on each CPU, or a crowd of them if
 * they are AUFAIR tasks. They wait for release(). Returns the one on CPU 0.
 */
struct worker *create_hogs(void)
{
	int policy = policy_named(option("hog", "other"));
	int count = online_cpus() * (policy == aufair() ? CROWD : 1);
	struct worker *first = create(endless_loop, policy, CPU(0));

	for (int i = 1; i < count; i++)
		create(endless_loop, policy, CPU(i % online_cpus()));
	return first;
}

/* Where the starved tasks may run, by the option pinned=0|1. */
unsigned long starved_cpus(void)
{
	return number("pinned", 1) ? CPU(0) : ALL_CPUS;
}
