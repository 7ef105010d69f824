// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures how long a task of a higher class waits for CPU 0 when it wakes.
 *
 *   loops=N loop-policy=NAME	the tasks that have the CPU meanwhile
 *   policy=NAME		the policy of the waking task
 *   by=timer|pipe		the pipe is written by one of the loops
 *   samples=N
 *   log=1			also log which task has the CPU
 */
#include "../lib/lib.h"

#include <sys/prctl.h>

static struct {
	s64	sent_at;
	s64	delays[];
} *shared;

static int samples, channel[2];

static s64 period(void)
{
	return tick_length() * 2.37;
}

static void writer(struct worker *self)
{
	for (;;) {
		log_if_new_turn(self);
		spin_for(period());
		if (!LOAD(shared->sent_at)) {
			STORE(shared->sent_at, now());
			MUST(write(channel[1], "", 1));
		}
	}
}

static s64 pipe_delay(void)
{
	s64 delay;
	char byte;

	MUST(read(channel[0], &byte, 1));
	delay = now() - LOAD(shared->sent_at);
	STORE(shared->sent_at, 0);
	return delay;
}

static s64 timer_delay(void)
{
	s64 due = now() + period();
	struct timespec t = { due / NSEC_PER_SEC, due % NSEC_PER_SEC };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &t, NULL);
	return now() - due;
}

static void waker(struct worker *self)
{
	s64 (*measure)(void) = option_is("by", "pipe") ? pipe_delay :
							  timer_delay;

	prctl(PR_SET_TIMERSLACK, 1);
	/* The first round takes the page faults. */
	measure();
	for (int i = 0; i < samples; i++) {
		shared->delays[i] = measure();
		log_if_new_turn(self);
		INC(self->progress);
	}
}

int main(int argc UNUSED, char **argv)
{
	struct timespec resolution;
	struct worker *w;
	s64 taken;

	parse_options(argv);
	samples = int_option("samples", 200);
	shared = map_shared(sizeof(*shared) + samples * sizeof(s64));
	MUST(pipe(channel));
	become_controller();
	if (int_option("log", 0))
		open_turn_log(4 * samples, true);

	for (int i = int_option("loops", 3); i--;)
		create_worker(option_is("by", "pipe") ? writer : endless_loop,
			      policy_named(option("loop-policy", "aufair")),
			      CPU(0));
	w = create_worker(waker, policy_named(option("policy", "other")),
			  CPU(0));
	release_workers();

	/* Sleep only once, because waking up would add to the delays. */
	sleep_ticks(4 * samples + 100);
	taken = LOAD(w->progress);
	kill_workers();

	if (int_option("log", 0))
		report_turn_log();
	report_list("delays", shared->delays, taken);
	clock_getres(CLOCK_MONOTONIC, &resolution);
	report("timerResolution", resolution.tv_nsec);
	return report_done();
}
