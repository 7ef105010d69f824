// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tasks that are always ready share CPU 0 and log their turns.
 *
 *   tasks=N turns=N
 *   policy=NAME	the tasks' policy, by default aufair
 *   end=yield		they yield at once, instead of spinning
 *   nice=mixed		half of them have nice -20, half 19
 *   waker=1		a SCHED_OTHER task wakes a little more than once a tick
 *   period=TICKS	that task wakes only this often instead
 *   meddle=nice|affinity|policy|cgroup, by=self|first|others|outsider
 *			a call that should change nothing is made in a loop: by
 *			each task on itself, by the first task on itself, by
 *			the others on the first task, or by a SCHED_OTHER task
 *			on all of them
 */
#include "../lib/lib.h"

static int nr_tasks;

static struct {
	s64	woke_at;
	/* This counts the turns that began long after a wake-up. */
	s64	unprompted;
} *shared;

static void meddle(struct worker *w)
{
	bool flip = INC(w->value) & 1;

	if (option_is("meddle", "nice"))
		MUST(setpriority(PRIO_PROCESS, w->pid, flip ? 5 : -5));
	else if (option_is("meddle", "affinity"))
		pin(w->pid, flip ? CPU(0) : CPU(0) | CPU(1));
	else if (option_is("meddle", "policy"))
		set_policy(w->pid, aufair_policy());
	else if (option_is("meddle", "cgroup"))
		join_cgroup("cpu", w->pid, flip);
}

static void spinner(struct worker *self)
{
	bool meddles = option_is("by", "self") ||
		       (option_is("by", "first") && !self->index);

	for (;;) {
		if (log_if_new_turn(self) &&
		    now() - LOAD(shared->woke_at) > 2 * tick_length())
			INC(shared->unprompted);
		INC(self->progress);
		if (meddles)
			meddle(self);
		spin();
	}
}

static void yielder(struct worker *self)
{
	bool meddles = option_is("by", "others") && self->index;

	for (;;) {
		log_turn(self);
		if (meddles)
			meddle(worker(0));
		sched_yield();
	}
}

/* The period is not a whole number of ticks, so wake-ups hit every phase. */
static void waker(struct worker *self)
{
	s64 period = int_option("period", 0);

	for (;;) {
		sleep_for(tick_length() * (period + 0.7));
		if (period)
			STORE(shared->woke_at, now());
		INC(self->progress);
	}
}

static void outsider(struct worker *self)
{
	for (;;) {
		sleep_ticks(5);
		for (int i = 0; i < nr_tasks; i++)
			meddle(worker(i));
		INC(self->progress);
	}
}

int main(int argc UNUSED, char **argv)
{
	struct worker *extra = NULL;
	s64 meddled = 0;
	bool yields;

	parse_options(argv);
	nr_tasks = int_option("tasks", 3);
	yields = option_is("end", "yield");
	shared = map_shared(sizeof(*shared));
	become_controller();
	open_turn_log(int_option("turns", 30), !yields);
	if (option_is("meddle", "cgroup"))
		make_cgroup("cpu");

	for (int i = 0; i < nr_tasks; i++) {
		pid_t pid = create_worker(yields ? yielder : spinner,
					  policy_named(option("policy", "aufair")),
					  CPU(0))->pid;

		if (option_is("nice", "mixed"))
			MUST(setpriority(PRIO_PROCESS, pid, i % 2 ? 19 : -20));
	}
	if (int_option("waker", 0))
		extra = create_worker(waker, SCHED_OTHER, CPU(0));
	if (option_is("by", "outsider"))
		extra = create_worker(outsider, SCHED_OTHER, CPU(0));

	release_workers();
	turn_log_full(10 * slice_ticks() + 200);
	for (int i = 0; i < nr_tasks; i++)
		meddled += worker(i)->value;
	kill_workers();

	report_turn_log();
	report("unprompted", shared->unprompted);
	report("meddled", meddled);
	report("wakeups", extra ? extra->progress : 0);
	return report_done();
}
