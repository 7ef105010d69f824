// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures how long a CPU idles while a task that may run on it waits on CPU 1,
 * among many that are pinned there. The CPU has either been idle for long, and
 * so has no tick, or has just lost its work.
 */
#include "../lib/lib.h"

#define PINNED	100

static s64 *idle_since;

/*
 * On CPU 1 this task yields each turn, so that it is always waiting. It stores
 * in self->value the time at which it first ran on another CPU.
 */
static void migrating_task(struct worker *self)
{
	while (this_cpu() == 1)
		sched_yield();
	STORE(self->value, now());
	endless_loop(self);
}

static void busy_task(struct worker *self)
{
	while (!LOAD(self->value)) {
		INC(self->progress);
		spin();
	}
	STORE(*idle_since, now());
	pause();
}

static void measure(int cpu, bool was_busy)
{
	struct worker *busy = NULL, *w;

	if (was_busy)
		busy = start_worker(busy_task, SCHED_OTHER, CPU(cpu));
	w = start_worker(migrating_task, aufair_policy(), CPU(1));
	sleep_ticks(50);

	pin(w->pid, CPU(1) | CPU(cpu));
	STORE(*idle_since, now());
	if (busy) {
		sleep_ticks(20);
		STORE(busy->value, 1);
	}
	WAIT_FOR(LOAD(w->value), 200);
	report_row("waits", "'cpu':%d,'wasBusy':%d,'arrived':%d,'delay':%lld",
		   cpu, was_busy, !!w->value, w->value - *idle_since);

	kill_worker(w);
	if (busy)
		kill_worker(busy);
}

int main(void)
{
	idle_since = map_shared(sizeof(*idle_since));
	become_controller();
	for (int i = 0; i < PINNED; i++)
		create_worker(endless_loop, aufair_policy(), CPU(1));
	release_workers();

	for (int round = 0; round < 8; round++)
		measure(2 + round % 2, round >= 4);
	return report_done();
}
