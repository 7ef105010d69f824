// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task that shares CPU 0 with two loops times its own turns by the wall
 * clock, and then asks the kernel how much CPU time it has had.
 *
 *   cgroup=1	the task is alone in a cpuacct group
 */
#include "../lib/lib.h"

enum source { RUSAGE, THREAD, PROCESS, STAT, CGROUP, NR_SOURCES };

static const char * const names[] = {
	"getrusage", "thread clock", "process clock", "/proc/PID/stat",
	"cpuacct.usage",
};

static s64 *used;

static s64 nanoseconds(struct timeval t)
{
	return t.tv_sec * NSEC_PER_SEC + t.tv_usec * 1000;
}

static void add_readings(int sign)
{
	const char *cgroup = read_file("/cgroup/cpuacct/test/cpuacct.usage");
	struct rusage r;

	used[CGROUP] += sign * (cgroup ? atoll(cgroup) : 0);
	MUST(getrusage(RUSAGE_SELF, &r));
	used[RUSAGE] += sign * (nanoseconds(r.ru_utime) +
				nanoseconds(r.ru_stime));
	used[THREAD] += sign * read_clock(CLOCK_THREAD_CPUTIME_ID);
	used[PROCESS] += sign * read_clock(CLOCK_PROCESS_CPUTIME_ID);
	used[STAT] += sign * (NSEC_PER_SEC / sysconf(_SC_CLK_TCK)) *
		      (stat_field(getpid(), 14) + stat_field(getpid(), 15));
}

/* A gap of about a tick or more between readings was another task's turn. */
static void subject(struct worker *self)
{
	s64 own = 0, last;

	add_readings(-1);
	for (last = now(); own < 1000 * tick_length();) {
		s64 step;

		for (int i = 0; i < 8; i++)
			spin();
		step = now() - last;
		last += step;
		if (step < tick_length() * 0.9)
			own += step;
	}
	add_readings(1);
	STORE(self->value, own);
	pause();
}

int main(int argc UNUSED, char **argv)
{
	struct worker *w;
	bool cgroup;

	parse_options(argv);
	cgroup = int_option("cgroup", 0);
	used = map_shared(NR_SOURCES * sizeof(*used));
	become_controller();
	create_worker(endless_loop, aufair_policy(), CPU(0));
	create_worker(endless_loop, aufair_policy(), CPU(0));
	w = create_worker(subject, aufair_policy(), CPU(0));
	if (cgroup) {
		make_cgroup("cpuacct");
		join_cgroup("cpuacct", w->pid, true);
	}
	release_workers();

	for (int i = 0; i < 1000 && !LOAD(w->value); i++)
		sleep_ticks(10 * slice_ticks());
	report("measured", w->value);
	for (int i = 0; i < NR_SOURCES - !cgroup; i++)
		report_row("readings", "'source':'%s','used':%lld", names[i],
			   used[i]);
	return report_done();
}
