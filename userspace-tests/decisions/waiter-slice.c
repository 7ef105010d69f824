// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task waits for a kernel lock, and a hog arrives on its CPU meanwhile. For
 * how long can the task use the lock before it loses the CPU? After that it
 * holds the lock until it has paid for that time at its low weight.
 *
 *   lock=NAME policy=NAME
 */
#include "../lib/lib.h"

/* This is well short of what one tick costs at SCHED_IDLE's weight. */
#define PERIOD_TICKS	30
#define FEATURES	"/sys/kernel/debug/sched/features"

static const struct lock *lock;

static void holder(struct worker *self)
{
	INC(self->progress);
	lock->hold();
	INC(self->progress);
}

/* It changes its own policy, and so leaves a slice unfinished. */
static void waiter(struct worker *self)
{
	set_policy(0, policy_named(option("policy", "aufair")));
	wait_for_start(self);
	lock->hold();
}

int main(int argc UNUSED, char **argv)
{
	struct worker *h, *w;
	bool hrtick = strstr(read_file(FEATURES) ?: "", " HRTICK ");
	s64 before;

	parse_options(argv);
	lock = open_lock();
	/* Without this timer slices end on ticks, and lazy preemption shows. */
	if (hrtick)
		MUST(write_file(FEATURES, "NO_HRTICK"));
	pin(0, CPU(0));
	become_controller();
	w = prepare_worker(waiter, CPU(1));
	h = start_worker(holder, SCHED_OTHER, CPU(0));
	while (!LOAD(h->progress))
		sleep_for(NSEC_PER_SEC / 10000);
	/* Its page faults on the way to the lock can take a millisecond. */
	sleep_for(NSEC_PER_SEC / 200);

	/* The holder stands still for as long as the controller spins. */
	tell_to_start(w);
	while (state_of(w->pid) != 'D') {
		if (LOAD(h->progress) > 1)
			die("the holder was too quick");
		spin();
	}
	spin_for(tick_length());
	before = cpu_time(w->pid);
	create_worker(endless_loop, SCHED_OTHER, CPU(1));
	release_workers();

	while (cpu_time(w->pid) == before)
		sleep_ticks(PERIOD_TICKS);
	sleep_ticks(PERIOD_TICKS);
	report("used", cpu_time(w->pid) - before);

	kill_workers();
	close_lock();
	if (hrtick)
		MUST(write_file(FEATURES, "HRTICK"));
	return report_done();
}
