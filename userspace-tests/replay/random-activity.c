// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the queue busy, so that the replay has a varied trace to check. Tasks
 * spin, yield, sleep, wake each other and change CPUs at random, beside a
 * SCHED_OTHER task that interrupts them. With hog=NAME, a task of that policy
 * takes a CPU for half a second at a time.
 *
 *   tasks=N turns=N cpus=N hog=NAME
 */
#include "../lib/lib.h"

static struct {
	s64	turns;
	int	word;
} *shared;

static int cpus;

static void use_cpu(s64 time)
{
	s64 end = read_clock(CLOCK_THREAD_CPUTIME_ID) + time;

	while (read_clock(CLOCK_THREAD_CPUTIME_ID) < end)
		spin_for(tick_length());
}

static void act(unsigned int *seed)
{
	int choice = rand_r(seed) % 1000;

	if (choice == 0) {
		use_cpu((slice_ticks() + 2) * tick_length());
	} else if (choice < 10) {
		pin(0, rand_r(seed) % 2 ? ALL_CPUS : CPU(rand_r(seed) % cpus));
		sched_yield();
	} else if (choice < 100) {
		sleep_for(tick_length() / 2);
	} else if (choice < 150) {
		futex(&shared->word, FUTEX_WAIT, 0, tick_length());
	} else {
		if (choice < 200)
			futex(&shared->word, FUTEX_WAKE, 1, 0);
		sched_yield();
	}
}

static void random_task(struct worker *self)
{
	unsigned int seed = self->index;

	for (;;) {
		act(&seed);
		INC(shared->turns);
	}
}

static void interrupter(struct worker *self UNUSED)
{
	for (;;)
		sleep_for(tick_length() * 7.3);
}

static void hog(struct worker *self UNUSED)
{
	for (;;) {
		spin_for(NSEC_PER_SEC / 2);
		sleep_for(NSEC_PER_SEC / 10);
	}
}

int main(int argc UNUSED, char **argv)
{
	s64 before;
	int patience;

	parse_options(argv);
	cpus = int_option("cpus", 1);
	shared = map_shared(sizeof(*shared));
	become_controller();
	for (int i = int_option("tasks", 40); i--;)
		create_worker(random_task, aufair_policy(), ALL_CPUS);
	if (option("hog", NULL))
		create_worker(hog, policy_named(option("hog", NULL)), ALL_CPUS);
	start_worker(interrupter, SCHED_OTHER, ALL_CPUS);

	/* A hog leaves a sixth of the time, and one turn may take all of a gap. */
	patience = (5 * slice_ticks() + 300) * (option("hog", NULL) ? 6 : 1);
	do {
		before = LOAD(shared->turns);
		sleep_ticks(patience);
	} while (LOAD(shared->turns) != before &&
		 LOAD(shared->turns) < int_option("turns", 1000));
	report("turns", LOAD(shared->turns));
	return report_done();
}
