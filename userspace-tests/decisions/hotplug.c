// SPDX-License-Identifier: GPL-2.0-only
/*
 * CPUs 1 to 3 each go offline and online, with free and pinned tasks on them.
 */
#include "../lib/lib.h"

#define FREE	8
#define PINNED	3

static int count_on(int cpu)
{
	int count = 0;

	for (int i = 0; i < FREE + PINNED; i++)
		count += cpu_of(worker(i)->pid) == cpu;
	return count;
}

int main(void)
{
	become_controller();
	for (int cpu = 1; cpu < 4; cpu++) {
		int before, left, ran, returned, ran_again;

		for (int i = 0; i < FREE + PINNED; i++)
			create_worker(endless_loop, aufair_policy(),
				      i < FREE ? ALL_CPUS : CPU(cpu));
		release_workers();
		sleep_ticks(50);
		before = count_on(cpu);

		MUST(set_online(cpu, false));
		ran = count_running_within(round_timeout(FREE + PINNED));
		left = count_on(cpu);

		MUST(set_online(cpu, true));
		sleep_ticks(100);
		returned = count_on(cpu);
		ran_again = count_running_within(round_timeout(FREE + PINNED));

		report_row("cycles",
			   "'tasks':%d,'before':%d,'left':%d,'ran':%d,'returned':%d,'ranAgain':%d",
			   FREE + PINNED, before, left, ran, returned,
			   ran_again);
		kill_workers();
	}
	return report_done();
}
