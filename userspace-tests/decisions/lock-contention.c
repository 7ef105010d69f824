// SPDX-License-Identifier: GPL-2.0-only
/*
 * How long does a SCHED_OTHER task wait for a kernel lock, if hogs starve the
 * AUFAIR tasks that are ahead of it? With waiters=0, an AUFAIR task holds the
 * lock. Otherwise that many AUFAIR tasks only wait for it.
 *
 * Each task takes the lock, or blocks on it, before it is given the policy.
 *
 *   lock=NAME waiters=N policy=NAME hog=NAME
 */
#include "../lib/lib.h"

static const struct lock *lock;
static int waiters;

static void holder(struct worker *self)
{
	prepare_holder(lock);
	wait_for_start(self);
	lock->hold();
	/* Readers that are granted a lock together keep only a writer out. */
	if (waiters)
		lock->hold();
	STORE(self->value, ENDED);
	pause();
}

static void contender(struct worker *self)
{
	wait_for_start(self);
	lock->need();
	STORE(self->value, ENDED);
	pause();
}

static void start_holder(struct worker *h)
{
	tell_to_start(h);
	while (LOAD(h->value) == BEGIN)
		sleep_for(NSEC_PER_SEC / 10000);
	sleep_for(NSEC_PER_SEC / 1000);
	if (LOAD(h->value) != BEGUN)
		die("the holder was too quick");
}

static void await_blocked(struct worker *w)
{
	while (LOAD(w->value) != BEGUN || state_of(w->pid) != 'D') {
		if (LOAD(w->value) == ENDED)
			die("task %d did not have to wait", w->pid);
		sleep_for(NSEC_PER_SEC / 2000);
	}
}

static bool served(struct worker *h, struct worker *last)
{
	return LOAD(last->value) == ENDED &&
	       (!waiters || LOAD(h->value) == ENDED);
}

int main(int argc UNUSED, char **argv)
{
	struct worker *h, *last;
	int policy, cpus;
	s64 begin;

	parse_options(argv);
	waiters = int_option("waiters", 0);
	policy = policy_named(option("policy", "aufair"));
	cpus = online_cpus();
	lock = open_lock();
	become_controller();

	h = prepare_worker(holder, CPU(0));
	for (int i = 0; i < waiters; i++)
		prepare_worker(contender, CPU(0));
	last = prepare_worker(contender, CPU(0));
	create_hogs();

	start_holder(h);
	if (waiters) {
		/*
		 * They preempt the holder, so all queue up before it goes on.
		 */
		for (struct worker *w = h + 1; w <= last; w++) {
			set_policy(w->pid, SCHED_FIFO);
			tell_to_start(w);
		}
		for (struct worker *w = h + 1; w <= last; w++)
			await_blocked(w);
		/*
		 * It shows as blocked a moment before it is. 2.6.34 gives a
		 * huge debt to a real-time task that is made fair while ready.
		 */
		sleep_ticks(1);
		set_policy(last->pid, SCHED_OTHER);
	}
	for (struct worker *w = waiters ? h + 1 : h; w < last; w++)
		set_policy(w->pid, policy);

	begin = now();
	release_workers();
	if (!waiters)
		tell_to_start(last);
	/* A look in every tick would preempt many a waiter in the lock. */
	while (!served(h, last) && now() - begin < TIMEOUT)
		sleep_for(waiters ? NSEC_PER_SEC / 50 : tick_length());
	report("happened", served(h, last));
	report("elapsed", now() - begin);

	kill_workers();
	close_lock();
	if (online_cpus() < cpus)
		MUST(set_online(cpus - 1, true));
	return report_done();
}
