// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task is in a cgroup, which then gets a quota of 20%. How much CPU time do
 * the task and its children get? And once the quota is lifted, does the task
 * still run beside a hog?
 *
 *   by=loop	it is an AUFAIR loop
 *   by=forks	it is an AUFAIR task that forks and exits, as does each child
 *   by=entries	it is SCHED_OTHER, and each child enters the class for a while
 */
#include "../lib/lib.h"

#define GROUP		"/cgroup/cpu/test/"
#define PERIOD_TICKS	50

static struct {
	int	over;
	s64	used;	/* by the children that have exited */
} *shared;

static void work_for(s64 time)
{
	while (cpu_time(0) < time)
		spin();
}

static void __attribute__((noreturn)) end_child(void)
{
	__atomic_add_fetch(&shared->used, cpu_time(0), __ATOMIC_ACQ_REL);
	_exit(0);
}

/* No generation lives until the rescue's next look at it. */
static void forks(struct worker *self UNUSED)
{
	if (fork())
		pause();
	do
		work_for(20 * tick_length());
	while (!LOAD(shared->over) && !fork());
	end_child();
}

static void entries(struct worker *self UNUSED)
{
	while (!LOAD(shared->over)) {
		if (!fork()) {
			set_policy(0, aufair_policy());
			work_for(20 * tick_length());
			end_child();
		}
		wait(NULL);
	}
	pause();
}

static s64 used_by(struct worker *w)
{
	return cpu_time(w->pid) + LOAD(shared->used);
}

int main(int argc UNUSED, char **argv)
{
	s64 period = PERIOD_TICKS * tick_length() / 1000, begin, before;
	struct worker *w;

	parse_options(argv);
	shared = map_shared(sizeof(*shared));
	become_controller();
	make_cgroup("cpu");
	if (option_is("by", "entries"))
		w = create_worker(entries, SCHED_OTHER, CPU(0));
	else
		w = create_worker(option_is("by", "forks") ? forks : endless_loop,
				  aufair_policy(), CPU(0));
	join_cgroup("cpu", w->pid, true);
	release_workers();
	sleep_ticks(PERIOD_TICKS);

	MUST(write_file(GROUP "cpu.cfs_period_us", "%lld", period));
	MUST(write_file(GROUP "cpu.cfs_quota_us", "%lld", period / 5));
	sleep_for(NSEC_PER_SEC / 2);
	begin = now();
	before = used_by(w);
	sleep_ticks(40 * PERIOD_TICKS);
	report("used", used_by(w) - before);
	report("elapsed", now() - begin);

	STORE(shared->over, 1);
	MUST(write_file(GROUP "cpu.cfs_quota_us", "-1"));
	sleep_ticks(2 * PERIOD_TICKS);
	report("besideHog", cpu_time_beside_hog(w->pid));
	return report_done();
}
