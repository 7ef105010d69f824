// SPDX-License-Identifier: GPL-2.0-only
/*
 * How long a CPU idles while a task that may run on it waits on CPU 1, among
 * many that are pinned there. The CPU has either been idle for long, and so
 * has no tick, or has just lost its work.
 */
#include "lib/lib.h"

#define PINNED	100

static s64 *idle_since;

/*
 * On CPU 1 it gives up each turn, so that it is always waiting. Its value is
 * the time at which it first ran elsewhere.
 */
static void traveller(struct worker *self)
{
	while (this_cpu() == 1)
		sched_yield();
	STORE(self->value, now());
	endless_loop(self);
}

static void resident(struct worker *self)
{
	while (!LOAD(self->value)) {
		BUMP(self->progress);
		spin();
	}
	STORE(*idle_since, now());
	pause();
}

static void measure(int cpu, bool was_busy)
{
	struct worker *busy = NULL, *w;

	if (was_busy)
		busy = start(resident, SCHED_OTHER, CPU(cpu));
	w = start(traveller, aufair(), CPU(1));
	nap(50);

	pin(w->pid, CPU(1) | CPU(cpu));
	STORE(*idle_since, now());
	if (busy) {
		nap(20);
		STORE(busy->value, 1);
	}
	WAIT_FOR(LOAD(w->value), 200);
	report_row("waits", "'cpu':%d,'wasBusy':%d,'arrived':%d,'delay':%lld",
		   cpu, was_busy, !!w->value, w->value - *idle_since);

	finish(w);
	if (busy)
		finish(busy);
}

int main(void)
{
	idle_since = shared(sizeof(*idle_since));
	take_control();
	for (int i = 0; i < PINNED; i++)
		create(endless_loop, aufair(), CPU(1));
	release();

	for (int round = 0; round < 8; round++)
		measure(2 + round % 2, round >= 4);
	return report_done();
}
