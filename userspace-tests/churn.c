// SPDX-License-Identifier: GPL-2.0-only
/*
 * A busy queue for the replay. Tasks spin, yield, sleep, wake each other and
 * change CPUs at random, beside a SCHED_OTHER task that interrupts them.
 * With hog=POLICY, another takes a CPU for half a second at a time.
 *
 *   tasks=N turns=N cpus=N hog=NAME
 */
#include "lib/lib.h"

static struct {
	s64	turns;
	int	word;
} *scene;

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
		futex(&scene->word, FUTEX_WAIT, 0, tick_length());
	} else {
		if (choice < 200)
			futex(&scene->word, FUTEX_WAKE, 1, 0);
		sched_yield();
	}
}

static void member(struct worker *self)
{
	unsigned int seed = self->index;

	for (;;) {
		act(&seed);
		BUMP(scene->turns);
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

	parse_options(argv);
	cpus = number("cpus", 1);
	scene = shared(sizeof(*scene));
	take_control();
	for (int i = number("tasks", 40); i--;)
		create(member, aufair(), ALL_CPUS);
	if (option("hog", NULL))
		create(hog, policy_named(option("hog", NULL)), ALL_CPUS);
	start(interrupter, SCHED_OTHER, ALL_CPUS);

	do {
		before = LOAD(scene->turns);
		nap(5 * slice_ticks() + 300);
	} while (LOAD(scene->turns) != before &&
		 LOAD(scene->turns) < number("turns", 1000));
	report("turns", LOAD(scene->turns));
	return report_done();
}
