// SPDX-License-Identifier: GPL-2.0-only
#include "common.h"

struct shared *shared;
static pid_t pids[MAX_TASKS];
static int started;

void spin(int task)
{
	for (;;)
		shared->progress[task]++;
}

/* The parent is a real-time task, so that no fault keeps it from judging. */
void start_tasks(int count, void (*work)(int))
{
	struct sched_param none = { 0 }, high = { 50 };

	sched_setscheduler(0, SCHED_FIFO, &high);
	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
		      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	for (started = 0; started < count; started++) {
		pids[started] = fork();
		if (!pids[started])
			work(started);
		sched_setscheduler(pids[started], SCHED_AUFAIR, &none);
		EXPECT(sched_getscheduler(pids[started]) == SCHED_AUFAIR,
		       "a task did not enter the class\n");
	}
}

void stop_tasks(void)
{
	while (started) {
		kill(pids[--started], SIGKILL);
		waitpid(pids[started], NULL, 0);
	}
}

/* Each task must have at least `ratio` of the mean progress. */
void expect_fair(const char *what, int count, double ratio)
{
	double sum = 0;

	for (int i = 0; i < count; i++)
		sum += shared->progress[i];
	for (int i = 0; i < count; i++)
		EXPECT(shared->progress[i] > ratio * sum / count,
		       "of %d %s, number %d has %ld of %.0f steps\n",
		       count, what, i, shared->progress[i], sum);
	printf("PASS: %d %s\n", count, what);
}
