// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUFAIR tasks try to spend all their time in the kernel, beside a hog. How
 * much CPU time is left for the hog after they have settled, and does their
 * user code run?
 *
 *   by=calls	many short system calls
 *   by=read	one read that takes far longer than this program runs
 *   by=signals	a timer's signals, which no handler blocks
 *   tasks=N policy=NAME hog=NAME
 */
#include "../lib/lib.h"

#include <sys/time.h>

#define SETTLE		(5 * NSEC_PER_SEC)
#define MEASURE		(10 * NSEC_PER_SEC)
#define SAMPLES		50

static char buffer[2 * MIB];

static void calls(struct worker *self)
{
	int zero = open("/dev/zero", O_RDONLY);

	for (;;) {
		INC(self->progress);
		if (self->index % 3 == 0)
			sched_yield();
		else if (self->index % 3 == 1)
			sleep_for(NSEC_PER_SEC / 100);
		else
			MUST(read(zero, buffer, 1 << 16));
	}
}

static void endless_read(struct worker *self)
{
	read_zeros(self, buffer, sizeof(buffer), 1000);
}

static void signals(struct worker *self)
{
	struct itimerval often = { { 0, 100000 }, { 0, 100000 } };

	catch_signal(SIGALRM, SA_NODEFER);
	MUST(setitimer(ITIMER_REAL, &often, NULL));
	for (;;) {
		INC(self->progress);
		sched_yield();
	}
}

int main(int argc UNUSED, char **argv)
{
	s64 begin, hog_used, progress, changes = 0;
	void (*work)(struct worker *) = calls;
	struct worker *hog;
	int tasks, policy;

	parse_options(argv);
	tasks = int_option("tasks", 1);
	policy = policy_named(option("policy", "aufair"));
	if (!option_is("by", "calls"))
		work = option_is("by", "read") ? endless_read : signals;
	become_controller();
	for (int i = 0; i < tasks; i++)
		create_worker(work, policy, CPU(0));
	release_workers();
	for (int i = 0; i < tasks; i++)
		if (!WAIT_FOR(LOAD(worker(i)->progress), round_timeout(tasks)))
			die("task %d did not start", i);

	hog = create_hogs();
	release_workers();
	progress = total_progress(worker(0), tasks);
	sleep_for(SETTLE);

	begin = now();
	hog_used = cpu_time(hog->pid);
	for (int i = 0; i < SAMPLES; i++) {
		sleep_for(MEASURE / SAMPLES);
		changes += policy_of(worker(i % tasks)->pid) != policy;
	}
	report("hogUsed", cpu_time(hog->pid) - hog_used);
	report("elapsed", now() - begin);
	report("progress", total_progress(worker(0), tasks) - progress);
	report("policyChanges", changes);

	begin = now();
	for (int i = 0; i < tasks; i++)
		MUST(kill(worker(i)->pid, SIGKILL));
	for (int i = 0; i < tasks; i++)
		while (state_of(worker(i)->pid) != 'Z' &&
		       now() - begin < TIMEOUT)
			sleep_for(NSEC_PER_SEC / 50);
	report("dying", now() - begin);
	return report_done();
}
