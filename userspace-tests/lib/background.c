// SPDX-License-Identifier: GPL-2.0-only
/* The behaviours of workload.c's background tasks. Each runs until killed. */
#include "lib.h"

#include <pthread.h>
#include <sys/mman.h>
#include <sys/time.h>

#define MSEC		(NSEC_PER_SEC / 1000)

/* musl has no header for io_uring. These are the parts that are used. */
#define SETUP_SQPOLL		2

struct ring_parameters {
	uint32_t	requests, completions, flags, cpu, idle_ms, rest[25];
};

static char *buffer;

static void long_calls(struct worker *self)
{
	read_zeros(self, buffer, MIB, 8);
}

static void endless_calls(struct worker *self)
{
	read_zeros(self, buffer, MIB, 256);
}

/* Each write holds the file's lock. */
static void writes(struct worker *self)
{
	int file = open(SHARED_FILE, O_WRONLY);

	for (;; INC(self->progress)) {
		MUST(pwrite(file, buffer, 1 << 16, 0));
		spin();
	}
}

/* Each call holds the lock of the task's address space. */
static void maps(struct worker *self)
{
	for (;; INC(self->progress))
		munmap(mmap(NULL, 1 << 16, PROT_READ | PROT_WRITE,
			    MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0),
		       1 << 16);
}

static void signals(struct worker *self)
{
	struct itimerval often = { { 0, 50000 }, { 0, 50000 } };

	catch_signal(SIGALRM, SA_NODEFER);
	MUST(setitimer(ITIMER_REAL, &often, NULL));
	endless_loop(self);
}

static void sleeps(struct worker *self)
{
	for (;; INC(self->progress)) {
		spin_for(MSEC);
		sleep_for((1 + self->index % 7) * 30 * MSEC);
	}
}

/* The kernel notes the child's pid, since this task may starve on its return. */
static pid_t fork_child(struct worker *self)
{
	return syscall(SYS_clone, CLONE_PARENT_SETTID | SIGCHLD, 0, &self->child);
}

static void exits(struct worker *self)
{
	for (;; INC(self->progress)) {
		if (!fork_child(self)) {
			map_populated(MIB / 4);
			_exit(0);
		}
		wait(NULL);
	}
}

static void execs(struct worker *self)
{
	for (;; INC(self->progress)) {
		if (!fork_child(self))
			_exit(execl("/bin/true", "true", NULL));
		wait(NULL);
	}
}

/*
 * Starts an io_uring polling thread, which inherits the policy and never runs
 * in user mode.
 */
static void pollers(struct worker *self)
{
	struct ring_parameters parameters = {
		.flags = SETUP_SQPOLL, .idle_ms = 100000,
	};
	int ring;

	set_policy(0, policy_named(option("policy", "aufair")));
	MUST(ring = syscall(SYS_io_uring_setup, 8, &parameters));
	for (;;) {
		INC(self->progress);
		/* This wakes the poller. */
		syscall(SYS_io_uring_enter, ring, 0, 0, 2, NULL, 0);
		sleep_for(500 * MSEC);
	}
}

const struct behaviour behaviours[] = {
	/*
	 * A poller inherits its owner's policy. So it must exist before other
	 * tasks can starve that owner, or change its policy.
	 */
	{ "pollers", .work = pollers, .early = true },
	{ "loops", .work = endless_loop },
	{ "long-calls", .work = long_calls },
	{ "endless-calls", .work = endless_calls },
	{ "writes", .work = writes },
	{ "maps", .work = maps },
	{ "signals", .work = signals },
	{ "sleeps", .work = sleeps },
	{ "exits", .work = exits },
	{ "execs", .work = execs },
	{ },
};

/*
 * Each worker does this while it is created, so one at a time. A crowd would
 * queue up for the pages' locks, and chance would decide how much of that
 * queue is left when the policies are compared.
 */
static void fault_in_buffer(void)
{
	for (int i = 0; i < MIB; i += 4096)
		STORE(buffer[i], 0);
}

void prepare_background(void)
{
	buffer = map_shared(MIB);
	pthread_atfork(NULL, NULL, fault_in_buffer);
	MUST(close(open(SHARED_FILE, O_CREAT | O_WRONLY, 0600)));
}
