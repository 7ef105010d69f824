// SPDX-License-Identifier: GPL-2.0-only
/* Runs a command in the AUFAIR class: launch COMMAND [ARGUMENT...] */
#include "../lib/lib.h"

static const char *cause_of(int error)
{
	if (error == EINVAL)
		return " This kernel has no such policy.";
	if (error == EPERM)
		return " It takes CAP_SYS_NICE to enter under a cgroup's CPU quota, or from SCHED_IDLE.";
	return "";
}

int main(int argc UNUSED, char **argv)
{
	int error = try_aufair(0);

	if (error) {
		fprintf(stderr, "Cannot enter AUFAIR as policy %d: %s.%s\n",
			aufair_policy(), strerror(error), cause_of(error));
		return 126;
	}
	execvp(argv[1], argv + 1);
	perror(argv[1]);
	return errno == ENOENT ? 127 : 126;
}
