// SPDX-License-Identifier: GPL-2.0-only
/* Reports what the scheduling system calls return. Errors are errno values. */
#include "../lib/lib.h"

#define NOBODY		65534
#define NO_SUCH_PID	0x3fffff

static void enter_and_leave(const char *who, pid_t pid)
{
	struct timespec slice = { 0 };
	int enter, inside, leave, priority = -1;

	enter = try_aufair(pid);
	inside = policy_of(pid);
	syscall(SYS_sched_getparam, pid, &priority);
	if (int_option("interval", 1))
		sched_rr_get_interval(pid, &slice);
	leave = try_policy(pid, SCHED_OTHER, 0);

	report_row("trips",
		   "'who':'%s','enter':%d,'inside':%d,'priority':%d,'interval':%lld,'leave':%d,'outside':%d",
		   who, enter, inside, priority,
		   slice.tv_sec * NSEC_PER_SEC + slice.tv_nsec, leave,
		   policy_of(pid));
}

/*
 * Calls sched_setscheduler() from an unprivileged child that has the policy
 * @from, and returns the errno. A @pid of 0 means that child itself.
 */
static int as_nobody(pid_t pid, int from, int to)
{
	int status;

	if (!fork()) {
		set_policy(0, from);
		MUST(setuid(NOBODY));
		_exit(try_policy(pid, to, to == SCHED_FIFO));
	}
	wait(&status);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int main(int argc UNUSED, char **argv)
{
	pid_t other = create_worker(endless_loop, SCHED_OTHER, ALL_CPUS)->pid;

	parse_options(argv);
	enter_and_leave("itself", 0);
	enter_and_leave("another task", other);

	report("lowest", syscall(SYS_sched_get_priority_min, aufair_policy()));
	report("highest", syscall(SYS_sched_get_priority_max, aufair_policy()));

	report("priorityOne", try_policy(0, aufair_policy(), 1));
	report("priorityNegative", try_policy(0, aufair_policy(), -1));
	report("pidNegative", try_policy(-1, aufair_policy(), 0));
	report("noParameter", syscall(SYS_sched_setscheduler, 0,
				      aufair_policy(), NULL) ? errno : 0);
	report("nextPolicy", try_policy(0, aufair_policy() + 1, 0));
	report("noSuchTask", try_policy(NO_SUCH_PID, aufair_policy(), 0));
	report("foreignTask", as_nobody(other, SCHED_OTHER, aufair_policy()));

	report("userEnters", as_nobody(0, SCHED_OTHER, aufair_policy()));
	report("userLeaves", as_nobody(0, aufair_policy(), SCHED_OTHER));
	report("userToFifo", as_nobody(0, aufair_policy(), SCHED_FIFO));
	report("userFromIdle", as_nobody(0, SCHED_IDLE, aufair_policy()));
	report("userToIdle", as_nobody(0, aufair_policy(), SCHED_IDLE));
	report("userStays", as_nobody(0, aufair_policy(), aufair_policy()));
	return report_done();
}
