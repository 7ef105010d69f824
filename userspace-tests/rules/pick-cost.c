// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the switches from one thread to the next while many others wait. All
 * threads wake at once, and each blocks again as soon as it has the CPU. With
 * counted time, a duration is proportional to a number of instructions.
 *
 *   tasks=N
 */
#include "../lib/lib.h"

#define ROUNDS		4
#define SAMPLES		100	/* the first switches of each round */

static int tasks, generation, served, done;
static s64 times[SAMPLES + 1], ticks[SAMPLES + 1];

static int thread_main(void *unused UNUSED)
{
	set_policy(0, aufair_policy());
	for (;;) {
		int seen = LOAD(generation), place = INC(served) - 1;

		if (place <= SAMPLES) {
			times[place] = now();
			ticks[place] = read_clock(CLOCK_MONOTONIC_COARSE);
		}
		if (place == tasks - 1) {
			STORE(done, 1);
			futex(&done, FUTEX_WAKE, 1, 0);
		}
		while (LOAD(generation) == seen)
			futex(&generation, FUTEX_WAIT, seen, 0);
	}
	return 0;
}

/* The controller sleeps through the round, so that it interrupts no switch. */
static bool wait_for_all(void)
{
	int before;

	do {
		before = LOAD(served);
		futex(&done, FUTEX_WAIT, 0, (10 * slice_ticks() + 200) * tick_length());
	} while (!LOAD(done) && LOAD(served) != before);
	/* The last thread has yet to block. */
	sleep_ticks(2);
	return LOAD(done);
}

int main(int argc UNUSED, char **argv)
{
	s64 gaps[ROUNDS * SAMPLES];
	int count = 0;
	bool complete;

	parse_options(argv);
	tasks = int_option("tasks", 200);
	become_controller();
	start_threads(thread_main, tasks);
	complete = wait_for_all();

	/* The first round follows the threads' slow start, and is not measured. */
	for (int i = -1; complete && i < ROUNDS; i++) {
		served = done = 0;
		INC(generation);
		futex(&generation, FUTEX_WAKE, tasks, 0);
		complete = wait_for_all();
		for (int j = 0; i >= 0 && j < SAMPLES; j++) {
			s64 gap = times[j + 1] - times[j];

			/* A tick adds its own cost, but a long gap always has one. */
			if (ticks[j + 1] == ticks[j] || gap > tick_length())
				gaps[count++] = gap;
		}
	}

	report("complete", complete);
	report_list("gaps", gaps, count);
	if (!complete)
		report_states();
	return report_done();
}
