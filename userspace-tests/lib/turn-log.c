// SPDX-License-Identifier: GPL-2.0-only
/*
 * Logs the order of turns on one CPU, as the tasks see it. A task that finds
 * another task as the log's last owner has just been given the CPU.
 *
 * With the option cputime=0, the tasks do not read the CPU-time clock.
 */
#include "lib.h"

#include <poll.h>

static struct {
	int	owner;
	int	count;
} *state;

static s64 *tasks, *starts, *cpu_times, *rounds, *switches, round_time;
static int capacity, full[2];
static bool reads_cpu_clock, owner_kept_cpu;

void open_turn_log(int turns, bool timed)
{
	capacity = turns;
	state = map_shared(sizeof(*state));
	state->owner = -1;
	tasks = map_shared(turns * sizeof(s64));
	if (timed) {
		starts = map_shared(turns * sizeof(s64));
		cpu_times = map_shared(turns * sizeof(s64));
		rounds = map_shared(turns * sizeof(s64));
		switches = map_shared(turns * sizeof(s64));
		reads_cpu_clock = int_option("cputime", 1);
		round_time = loop_round_time();
	}
	MUST(pipe(full));
}

bool has_turn(struct worker *self)
{
	return LOAD(state->owner) == self->index;
}

/* The scheduler core counts context switches, whatever the class does. */
static void log_switches(int turn)
{
	struct rusage usage;

	MUST(getrusage(RUSAGE_THREAD, &usage));
	switches[turn] = usage.ru_nvcsw + usage.ru_nivcsw;
}

/* Returns the number of the turn. */
int log_turn(struct worker *self)
{
	/* The clocks come first: a write to the log can take a page fault. */
	s64 at = starts ? now() : 0;
	s64 used = reads_cpu_clock ? read_clock(CLOCK_THREAD_CPUTIME_ID) : 0;
	int turn = INC(state->count) - 1;

	STORE(state->owner, self->index);
	if (turn >= capacity)
		return turn;

	tasks[turn] = self->index;
	if (starts) {
		starts[turn] = at;
		cpu_times[turn] = used;
		rounds[turn] = self->progress;
		log_switches(turn);
	}
	if (turn == capacity - 1)
		MUST(write(full[1], "", 1));
	return turn;
}

/* A loop calls this in every round. It does nothing unless a log is open. */
bool log_if_new_turn(struct worker *self)
{
	if (!state || has_turn(self))
		return false;
	log_turn(self);
	return true;
}

static s64 owner_progress(void)
{
	int owner = LOAD(state->owner);

	return owner < 0 ? 0 : LOAD(worker(owner)->progress);
}

/* Returns true once the log is full, or false if no turn begins for @ticks. */
bool turn_log_full(s64 ticks)
{
	struct pollfd fd = { .fd = full[0], .events = POLLIN };
	s64 progress;
	int before;

	do {
		before = LOAD(state->count);
		progress = owner_progress();
		if (poll(&fd, 1, ticks * tick_length() / 1000000 + 1))
			return true;
	} while (LOAD(state->count) != before);

	owner_kept_cpu = owner_progress() != progress;
	report_states();
	return false;
}

void report_turn_log(void)
{
	int count = state->count < capacity ? state->count : capacity;

	report_list("order", tasks, count);
	report_list("starts", starts, starts ? count : 0);
	report_list("cpuTimes", cpu_times, starts ? count : 0);
	report_list("rounds", rounds, starts ? count : 0);
	report_list("switches", switches, starts ? count : 0);
	report("roundLength", round_time);
	report("ownerKeptCpu", owner_kept_cpu);
	report("logEnd", now());
}
