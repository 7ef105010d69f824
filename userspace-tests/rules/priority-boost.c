// SPDX-License-Identifier: GPL-2.0-only
/*
 * An AUFAIR task holds a priority-inheritance futex while a SCHED_OTHER hog
 * starves it. Then another task wants the futex.
 *
 *   waiter=POLICY
 */
#include "../lib/lib.h"

#define FUTEX_WAITERS	0x80000000
#define PRIORITY_FIELD	18

static int *lock;

/* Stores in self->value its priority just before it releases the futex. */
static void holder(struct worker *self)
{
	MUST(futex(lock, FUTEX_LOCK_PI, 0, 0));
	while (!(LOAD(*lock) & FUTEX_WAITERS))
		spin();
	STORE(self->value, stat_field(getpid(), PRIORITY_FIELD));
	MUST(futex(lock, FUTEX_UNLOCK_PI, 0, 0));
	endless_loop(self);
}

static void waiter(struct worker *self)
{
	MUST(futex(lock, FUTEX_LOCK_PI, 0, 0));
	STORE(self->value, 1);
	pause();
}

int main(int argc UNUSED, char **argv)
{
	struct worker *h, *w, *hog;

	parse_options(argv);
	lock = map_shared(sizeof(*lock));
	become_controller();
	h = start_worker(holder, aufair_policy(), CPU(0));
	if (!WAIT_FOR(LOAD(*lock), 100))
		die("the holder did not get the free futex");

	hog = start_worker(endless_loop, SCHED_OTHER, CPU(0));
	w = start_worker(waiter, policy_named(option("waiter", "fifo")),
			 CPU(0));
	report("acquired", WAIT_FOR(LOAD(w->value), 100));
	report("heldAt", LOAD(h->value));
	/* Even at the weight of SCHED_IDLE, a fair task would run in this time. */
	report("ranBesideHog", runs_within(h, 1500));

	kill_worker(hog);
	report("ranAlone", runs_within(h, 50));
	report("policy", policy_of(h->pid));
	return report_done();
}
