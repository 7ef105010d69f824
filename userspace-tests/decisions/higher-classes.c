// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures what a workload of a higher class achieves on CPUs 1 to 3, with or
 * without AUFAIR tasks on them. A job's length is CPU time. Its delay is all
 * the time that it did not run between when it was due and when it ended.
 *
 *   policy=NAME tasks=N	the tasks that do the jobs
 *   work=US rest=US		the average job, and the average sleep after it
 *   together=1		the first task starts the others' jobs with its own
 *   helpers=NAME	the policy of those other tasks
 *   helpers-work=US		their jobs' length; their delays are then ignored
 *   loops=N sleepers=N	the AUFAIR tasks
 *   loop-policy=NAME	another policy for the loops
 *   stacked=1		3 tasks that wake together start on 2 CPUs
 *   cpus=MASK		the CPUs on which the jobs may run
 *   pinned=1		each task that does jobs has one CPU instead
 *   seconds=N
 */
#include "../lib/lib.h"

#define WORK_CPUS	(CPU(1) | CPU(2) | CPU(3))

static struct {
	int	round, measuring;
	s64	round_began, late;
} *shared;

static unsigned int seed;

/* Returns 0.5 to 1.5 times the option's microseconds, in nanoseconds. */
static s64 random_duration(const char *name)
{
	return int_option(name, 1000) * (500 + rand_r(&seed) % 1000);
}

/* Counts jobs in self->progress, and keeps the worst delay in self->value. */
static void do_job(struct worker *self, s64 due, s64 work)
{
	s64 begin = read_clock(CLOCK_THREAD_CPUTIME_ID), used, delay;

	do {
		spin();
		used = read_clock(CLOCK_THREAD_CPUTIME_ID) - begin;
	} while (used < work);

	delay = now() - due - used;
	if (!LOAD(shared->measuring))
		return;
	INC(self->progress);
	if (delay > tick_length())
		INC(shared->late);
	if (delay > self->value)
		STORE(self->value, delay);
}

static void independent(struct worker *self)
{
	seed = self->index;
	for (;;) {
		s64 rest = random_duration("rest"), due = now() + rest;

		sleep_for(rest);
		if (int_option("together", 0)) {
			STORE(shared->round_began, now());
			INC(shared->round);
			futex(&shared->round, FUTEX_WAKE, INT_MAX, 0);
		}
		do_job(self, due, random_duration("work"));
	}
}

static void helper(struct worker *self)
{
	s64 work = 1000 * int_option("helpers-work",
				     int_option("work", 1000) / 2);

	for (int round = 0; ; round = LOAD(shared->round)) {
		futex(&shared->round, FUTEX_WAIT, round, 0);
		do_job(self, LOAD(shared->round_began), work);
		if (int_option("helpers-work", 0))
			STORE(self->value, 0);
	}
}

static void sleeper(struct worker *self)
{
	for (seed = self->index; ; ) {
		spin_for(rand_r(&seed) % tick_length());
		sleep_for(rand_r(&seed) % (2 * tick_length()));
	}
}

/*
 * Fair tasks that wake together and start on one CPU can stay there for good,
 * if they have the machine to themselves. So where they start is fixed.
 */
static bool starts_pinned(void)
{
	return int_option("together", 0) && !option("policy", NULL);
}

static void create_job_task(int index)
{
	bool helps = index && int_option("together", 0);
	const char *name = option("policy", "other");
	int policy = policy_named(helps ? option("helpers", name) : name);
	unsigned long cpus = int_option("cpus", WORK_CPUS);
	struct worker *w;

	if (int_option("pinned", 0) || starts_pinned())
		cpus = CPU(1 + index % (int_option("stacked", 0) ? 2 : 3));

	/* A deadline task must be allowed on every CPU. */
	if (policy != POLICY_DEADLINE) {
		create_worker(helps ? helper : independent, policy, cpus);
		return;
	}
	w = create_worker(independent, SCHED_OTHER, ALL_CPUS);
	errno = try_setattr(w->pid, policy, 0);
	if (errno)
		die("cannot make a deadline task");
}

int main(int argc UNUSED, char **argv)
{
	s64 jobs = 0, worst = 0;
	int tasks;

	parse_options(argv);
	tasks = int_option("tasks", 1);
	shared = map_shared(sizeof(*shared));
	become_controller();
	for (int i = 0; i < tasks; i++)
		create_job_task(i);
	for (int i = 0; i < int_option("loops", 0); i++)
		create_worker(endless_loop,
			      policy_named(option("loop-policy", "aufair")),
			      CPU(1 + i % 3));
	for (int i = 0; i < int_option("sleepers", 0); i++)
		create_worker(sleeper, aufair_policy(), WORK_CPUS);
	/* While all CPUs idle, counted time would follow the host's clock. */
	start_worker(endless_loop, SCHED_OTHER, CPU(0));

	sleep_for(NSEC_PER_SEC / 4);
	for (int i = 0; i < tasks && starts_pinned(); i++)
		pin(worker(i)->pid, WORK_CPUS);
	/* The balancer has backed off from the pinned tasks, for up to 1 s. */
	sleep_for(int_option("stacked", 0) ? 2 * NSEC_PER_SEC : NSEC_PER_SEC / 4);
	STORE(shared->measuring, 1);
	sleep_for(int_option("seconds", 3) * NSEC_PER_SEC);
	STORE(shared->measuring, 0);
	for (int i = 0; i < tasks; i++) {
		jobs += LOAD(worker(i)->progress);
		if (LOAD(worker(i)->value) > worst)
			worst = LOAD(worker(i)->value);
	}
	report("jobs", jobs);
	report("late", shared->late);
	report("worstDelay", worst);
	return report_done();
}
