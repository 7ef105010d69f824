// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures how long a task of a higher class waits for CPU 0 when it wakes,
 * and for how much of that delay the loops go on running. The rest of it may
 * be due to a kernel thread.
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
	s64	sent_at, loop_ran_at;
} *shared;

static s64 *delays, *overruns;

static int samples, channel[2];

/* A thousand multiples of this fall evenly over the length of a tick. */
static s64 period(void)
{
	return tick_length() * 2.371;
}

static void spin_once(struct worker *self)
{
	log_if_new_turn(self);
	spin();
	STORE(shared->loop_ran_at, now());
}

static void loop(struct worker *self)
{
	for (;;)
		spin_once(self);
}

static void writer(struct worker *self)
{
	for (;;) {
		for (s64 end = now() + period(); now() < end;)
			spin_once(self);
		if (!LOAD(shared->sent_at)) {
			STORE(shared->sent_at, now());
			MUST(write(channel[1], "", 1));
		}
	}
}

/* These two sleep, and return the time at which the wake-up was due. */
static s64 wait_for_pipe(void)
{
	s64 due;
	char byte;

	MUST(read(channel[0], &byte, 1));
	due = LOAD(shared->sent_at);
	STORE(shared->sent_at, 0);
	return due;
}

/*
 * The times are multiples of the period. If each followed from the last delay,
 * they could fall into step with the tick, and meet it far more often.
 */
static s64 wait_for_timer(void)
{
	s64 due = (now() + period() * 3 / 2) / period() * period();
	struct timespec t = { due / NSEC_PER_SEC, due % NSEC_PER_SEC };

	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &t, NULL);
	return due;
}

static void waker(struct worker *self)
{
	s64 (*await)(void) = option_is("by", "pipe") ? wait_for_pipe :
							wait_for_timer;

	prctl(PR_SET_TIMERSLACK, 1);
	/* The first round takes the page faults. */
	await();
	for (int i = 0; i < samples; i++) {
		s64 due = await();

		delays[i] = now() - due;
		overruns[i] = LOAD(shared->loop_ran_at) - due;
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
	shared = map_shared(sizeof(*shared));
	delays = map_shared(samples * sizeof(s64));
	overruns = map_shared(samples * sizeof(s64));
	MUST(pipe(channel));
	become_controller();
	if (int_option("log", 0))
		open_turn_log(4 * samples, true);

	for (int i = int_option("loops", 3); i--;)
		create_worker(option_is("by", "pipe") ? writer : loop,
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
	report_list("delays", delays, taken);
	report_list("overruns", overruns, taken);
	clock_getres(CLOCK_MONOTONIC, &resolution);
	report("timerResolution", resolution.tv_nsec);
	return report_done();
}
