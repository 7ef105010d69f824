// SPDX-License-Identifier: GPL-2.0-only
/*
 * Moves an AUFAIR task to CPU 1 again and again, just as the only other task
 * there goes to sleep. That CPU then unlocks its run queue to look for fair
 * tasks elsewhere, and must not miss the task that arrives meanwhile. Random
 * activity seldom hits that moment. The host judges the trace.
 *
 *   seed=N moves=N
 */
#include "../lib/lib.h"

static struct {
	int	wanted, awake, moving;	/* the last round that got so far */
	s64	sleep_at;
} *shared;

static void sleeper(struct worker *self UNUSED)
{
	for (int round = 1; ; round++) {
		while (LOAD(shared->wanted) < round)
			futex(&shared->wanted, FUTEX_WAIT, round - 1, 0);
		STORE(shared->awake, round);
		while (LOAD(shared->moving) < round)
			;
		while (now() < LOAD(shared->sleep_at))
			;
	}
}

int main(int argc UNUSED, char **argv)
{
	unsigned int seed;
	s64 duration = 0;
	pid_t task;
	int round;

	parse_options(argv);
	seed = int_option("seed", 1);
	shared = map_shared(sizeof(*shared));
	become_controller();
	start_worker(sleeper, SCHED_OTHER, CPU(1));
	/* A CPU looks for work only if another has more than one ready task. */
	start_worker(endless_loop, SCHED_OTHER, CPU(0));
	task = start_worker(endless_loop, SCHED_OTHER, CPU(0))->pid;
	set_policy(task, aufair_policy());

	for (round = 1; round <= int_option("moves", 400); round++) {
		s64 begin;

		/* It also looks only if its recent idle periods were long. */
		pin(task, CPU(0));
		sleep_for(2000000);
		STORE(shared->wanted, round);
		futex(&shared->wanted, FUTEX_WAKE, 1, 0);
		while (LOAD(shared->awake) < round)
			;

		/* The sleep begins early in a move as long as the last. */
		begin = now();
		STORE(shared->sleep_at, begin + rand_r(&seed) % (duration / 3 + 1));
		STORE(shared->moving, round);
		pin(task, CPU(1));
		duration = now() - begin;
		sleep_for(500000);
	}
	report("moves", round - 1);
	return report_done();
}
