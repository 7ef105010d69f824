// SPDX-License-Identifier: GPL-2.0-only
/* Endless loops, and hogs: loops that keep every CPU busy to starve others. */
#include "lib.h"

#include <sys/uio.h>

#define AUFAIR_HOGS_PER_CPU	40

void endless_loop(struct worker *self)
{
	for (s64 rounds = 1; ; rounds++) {
		log_if_new_turn(self);
		STORE(self->progress, rounds);
		spin();
	}
}

/* Stays in the kernel: each system call fills @buffer @count times over. */
void read_zeros(struct worker *self, void *buffer, size_t size, int count)
{
	int zero = open("/dev/zero", O_RDONLY);
	struct iovec parts[count];

	for (int i = 0; i < count; i++)
		parts[i] = (struct iovec) { buffer, size };
	for (;;) {
		INC(self->progress);
		MUST(readv(zero, parts, count));
	}
}

/*
 * Starts @count endless loops, and gives them @policy once they are past their
 * start-up and have lost the CPU in user code. They get that far as
 * SCHED_OTHER, where they need not wait whole slices for each other. Returns
 * the first worker; the others follow it in the array.
 */
struct worker *start_loops(int count, int policy, unsigned long cpus)
{
	struct worker *first = create_worker(endless_loop, SCHED_OTHER, cpus);

	for (int i = 1; i < count; i++)
		create_worker(endless_loop, SCHED_OTHER, cpus);
	release_workers();
	for (int i = 0; i < count; i++)
		if (!WAIT_FOR(LOAD(first[i].progress) > 1, 100 * count))
			die("loop %d did not start", i);
	for (int i = 0; i < count; i++)
		set_policy(first[i].pid, policy);
	return first;
}

/*
 * Any nice value starves an AUFAIR task. This one leaves a loan or a SCHED_IDLE
 * task 3% of the CPU, and so makes waits a tenth as long as at nice 0.
 */
static struct worker *create_hog(int policy, int cpu)
{
	struct worker *hog = create_worker(endless_loop, policy, CPU(cpu));

	MUST(setpriority(PRIO_PROCESS, hog->pid, 10));
	return hog;
}

/*
 * Creates hogs with the policy that the option hog= names: one on each CPU, or
 * AUFAIR_HOGS_PER_CPU if they are AUFAIR tasks. They wait for
 * release_workers(). Returns the first hog on CPU 0.
 */
struct worker *create_hogs(void)
{
	int policy = policy_named(option("hog", "other"));
	int count = online_cpus() *
		    (policy == aufair_policy() ? AUFAIR_HOGS_PER_CPU : 1);
	struct worker *first = create_hog(policy, 0);

	for (int i = 1; i < count; i++)
		create_hog(policy, i % online_cpus());
	return first;
}

static void unlogged_loop(struct worker *self UNUSED)
{
	for (;;)
		spin();
}

#define UNLOGGED	3

static int baton[UNLOGGED][2];

/* Blocks until it is handed a byte, and hands that to the next task. */
static void unlogged_blocker(struct worker *self)
{
	int me = self->index % UNLOGGED;
	char byte;

	for (;;) {
		MUST(read(baton[me][0], &byte, 1));
		spin();
		MUST(write(baton[(me + 1) % UNLOGGED][1], &byte, 1));
	}
}

/* Creates AUFAIR tasks that log nothing, to keep the queue of CPU 0 busy. */
void create_unlogged_tasks(bool blocking)
{
	for (int i = 0; i < UNLOGGED; i++)
		MUST(pipe(baton[i]));
	MUST(write(baton[0][1], "", 1));
	for (int i = 0; i < UNLOGGED; i++)
		create_worker(blocking ? unlogged_blocker : unlogged_loop,
			      aufair_policy(), CPU(0));
}
