// SPDX-License-Identifier: GPL-2.0-only
/*
 * The order of turns on one CPU, as the tasks see it: one that finds another
 * task's name on the log has just been given the CPU.
 */
#include "lib.h"

#include <poll.h>

static struct {
	int	owner;
	int	count;
} *state;

static long *tasks, *starts, *cpu_times;
static int capacity, full[2];

void open_turn_log(int turns, bool timed)
{
	capacity = turns;
	state = shared(sizeof(*state));
	state->owner = -1;
	tasks = shared(turns * sizeof(long));
	if (timed) {
		starts = shared(turns * sizeof(long));
		cpu_times = shared(turns * sizeof(long));
	}
	MUST(pipe(full));
}

bool has_turn(struct worker *self)
{
	return LOAD(state->owner) == self->index;
}

void log_turn(struct worker *self)
{
	/* The clocks come first: a write to the log can take a page fault. */
	long at = starts ? now() : 0;
	long used = starts ? read_clock(CLOCK_THREAD_CPUTIME_ID) : 0;
	int turn = BUMP(state->count) - 1;

	STORE(state->owner, self->index);
	if (turn >= capacity)
		return;

	tasks[turn] = self->index;
	if (starts) {
		starts[turn] = at;
		cpu_times[turn] = used;
	}
	if (turn == capacity - 1)
		MUST(write(full[1], "", 1));
}

/* Waits until the log is full, or no turn has begun for @ticks. */
bool turn_log_full(long ticks)
{
	struct pollfd fd = { .fd = full[0], .events = POLLIN };
	int before;

	do {
		before = LOAD(state->count);
		if (poll(&fd, 1, ticks * tick_length() / 1000000 + 1))
			return true;
	} while (LOAD(state->count) != before);
	return false;
}

void report_turn_log(void)
{
	int count = state->count < capacity ? state->count : capacity;

	report_list("order", tasks, count);
	report_list("starts", starts, starts ? count : 0);
	report_list("cpuTimes", cpu_times, starts ? count : 0);
}
