// SPDX-License-Identifier: GPL-2.0-only
/* A running, a waiting and a sleeping task are each moved from CPU 1 to 2. */
#include "../lib/lib.h"

static int channel[2];

/* Keeps the CPU on which the worker last ran in self->value. */
static void record_cpu(struct worker *self)
{
	for (;;) {
		STORE(self->value, this_cpu());
		INC(self->progress);
		spin();
	}
}

static void sleeper(struct worker *self)
{
	char byte;

	INC(self->progress);
	MUST(read(channel[0], &byte, 1));
	record_cpu(self);
}

static void move(const char *state, struct worker *w, bool asleep)
{
	int from = cpu_of(w->pid);
	bool ran;

	pin(w->pid, CPU(2));
	if (asleep)
		MUST(write(channel[1], "", 1));
	/* The first round may still store the CPU from before the move. */
	ran = runs_within(w, 50) && runs_within(w, 50);
	report_row("moves", "'state':'%s','from':%d,'ran':%d,'to':%lld", state,
		   from, ran, LOAD(w->value));
	kill_workers();
}

int main(void)
{
	struct worker *w;

	become_controller();
	MUST(pipe(channel));

	w = start_worker(record_cpu, aufair_policy(), CPU(1));
	runs_within(w, 50);
	move("running", w, false);

	runs_within(start_worker(record_cpu, aufair_policy(), CPU(1)), 50);
	w = start_worker(record_cpu, aufair_policy(), CPU(1));
	WAIT_FOR(state_of(w->pid) == 'R', 50);
	move("waiting", w, false);

	w = start_worker(sleeper, aufair_policy(), CPU(1));
	WAIT_FOR(LOAD(w->progress) && state_of(w->pid) == 'S', 50);
	move("sleeping", w, true);
	return report_done();
}
