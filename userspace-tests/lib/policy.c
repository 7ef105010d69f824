// SPDX-License-Identifier: GPL-2.0-only
/* Scheduling calls. They are made directly: musl's wrappers always fail. */
#include "lib.h"

#include <stdint.h>

#define CONTROL_PRIORITY	50

/* The policy's number differs between kernels, so the host passes it in. */
int aufair_policy(void)
{
	const char *policy = getenv("AUFAIR_POLICY");

	if (!policy) {
		errno = 0;
		die("AUFAIR_POLICY is not set");
	}
	return atoi(policy);
}

int policy_named(const char *name)
{
	static const char * const names[] = {
		[SCHED_OTHER] = "other", [SCHED_FIFO] = "fifo",
		[SCHED_RR] = "rr", [SCHED_BATCH] = "batch",
		[SCHED_IDLE] = "idle", [POLICY_DEADLINE] = "deadline",
	};

	if (!strcmp(name, "aufair"))
		return aufair_policy();
	for (int policy = 0; policy < ARRAY_SIZE(names); policy++)
		if (names[policy] && !strcmp(name, names[policy]))
			return policy;
	errno = 0;
	die("no policy is called %s", name);
}

static int result(s64 status)
{
	return status < 0 ? errno : 0;
}

static int usual_priority(int policy)
{
	return policy == SCHED_FIFO || policy == SCHED_RR;
}

int try_policy(pid_t pid, int policy, int priority)
{
	return result(syscall(SYS_sched_setscheduler, pid, policy, &priority));
}

int try_setattr(pid_t pid, int policy, int nice)
{
	struct {
		uint32_t size, policy;
		uint64_t flags;
		int32_t nice;
		uint32_t priority;
		uint64_t runtime, deadline, period;
	} attr = {
		.size = sizeof(attr), .policy = policy, .nice = nice,
		.priority = usual_priority(policy),
	};

	if (policy == POLICY_DEADLINE) {
		attr.runtime = 2 * tick_length();
		attr.deadline = attr.period = 5 * tick_length();
	}
	return result(syscall(SYS_sched_setattr, pid, &attr, 0));
}

/* The exercise leaves the range of priorities open, so 0 may be outside it. */
int try_aufair(pid_t pid)
{
	int error = try_policy(pid, aufair_policy(), 0);
	int lowest;

	if (error != EINVAL)
		return error;
	lowest = syscall(SYS_sched_get_priority_min, aufair_policy());
	return try_policy(pid, aufair_policy(), lowest > 0 ? lowest : 1);
}

void set_policy(pid_t pid, int policy)
{
	if (policy == aufair_policy() ? try_aufair(pid) :
	    try_policy(pid, policy, usual_priority(policy)))
		die("cannot give task %d the policy %d", pid, policy);
}

int policy_of(pid_t pid)
{
	return syscall(SYS_sched_getscheduler, pid);
}

int try_pin(pid_t pid, unsigned long cpus)
{
	return result(syscall(SYS_sched_setaffinity, pid, sizeof(cpus), &cpus));
}

void pin(pid_t pid, unsigned long cpus)
{
	if (try_pin(pid, cpus))
		die("cannot pin task %d to %#lx", pid, cpus);
}

/* Linux 2.6.34 on x86-64 has getcpu() only in the vDSO, not as a syscall. */
int this_cpu(void)
{
	return sched_getcpu();
}

/*
 * Makes the caller a real-time task on CPU 0, so that it can set a test up
 * undisturbed, and keep control if the test goes wrong. Its children start as
 * SCHED_OTHER.
 */
void become_controller(void)
{
	pin(0, CPU(0));
	if (try_policy(0, SCHED_FIFO | SCHED_RESET_ON_FORK, CONTROL_PRIORITY))
		die("cannot become a real-time task");
}
