// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reports how an AUFAIR task's children and threads are scheduled, and how the
 * task itself is after exec().
 */
#include "../lib/lib.h"

#include <pthread.h>
#include <sys/prctl.h>

/* Tells the controller which task to observe, by its id in self->value. */
static void *announce_and_spin(void *worker)
{
	struct worker *self = worker;

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/*
	 * If this task is in the fair class by mistake, the rescue takes it for
	 * a loan and ends that while the parent waits. Let the parent sleep first.
	 */
	sleep_ticks(5);
	STORE(self->value, syscall(SYS_gettid));
	endless_loop(self);
	return NULL;
}

static void by_fork(struct worker *self)
{
	if (!fork())
		announce_and_spin(self);
	pause();
}

static void by_thread(struct worker *self)
{
	pthread_t thread;

	pthread_create(&thread, NULL, announce_and_spin, self);
	pause();
}

static void by_exec(struct worker *self)
{
	STORE(self->value, getpid());
	execl("/proc/self/exe", "inherit", "spin", NULL);
}

static void by_fork_with_reset(struct worker *self)
{
	MUST(setpriority(PRIO_PROCESS, 0, -5));
	errno = try_policy(0, aufair_policy() | SCHED_RESET_ON_FORK, 0);
	if (errno)
		die("cannot set SCHED_RESET_ON_FORK");
	by_fork(self);
}

static void observe(const char *how, void (*work)(struct worker *))
{
	struct worker *w = start_worker(work, aufair_policy(), CPU(0));
	pid_t task, process;
	s64 alone;

	if (!WAIT_FOR(LOAD(w->value), 1000))
		die("%s: no task appeared", how);
	task = w->value;
	process = work == by_thread ? w->pid : task;
	sleep_ticks(50);

	alone = cpu_time(process);
	sleep_ticks(10);
	alone = cpu_time(process) - alone;
	report_row("heirs",
		   "'how':'%s','policy':%d,'nice':%d,'alone':%lld,'besideHog':%lld",
		   how, policy_of(task), getpriority(PRIO_PROCESS, task), alone,
		   cpu_time_beside_hog(process));
	set_policy(task, SCHED_OTHER);
	kill_workers();
}

int main(int argc, char **argv UNUSED)
{
	while (argc > 1)
		spin();

	become_controller();
	observe("fork", by_fork);
	observe("thread", by_thread);
	observe("exec", by_exec);
	observe("reset", by_fork_with_reset);
	return report_done();
}
