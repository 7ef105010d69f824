// SPDX-License-Identifier: GPL-2.0-only
/*
 * Who may enter the class from a cgroup that has a CPU quota, or whose parent
 * has one?
 */
#include "../lib/lib.h"

#include <sys/stat.h>

#define GROUP	"/cgroup/cpu/test/"
#define NOBODY	65534

/*
 * A child joins the cgroup through the file @tasks, becomes @user and tries to
 * enter the class. Returns its errno, or 0.
 */
static int try_entry(const char *tasks, uid_t user, bool inside_already)
{
	int status;
	pid_t child;

	MUST(child = fork());
	if (!child) {
		if (inside_already)
			set_policy(0, aufair_policy());
		MUST(write_file(tasks, "%d", getpid()));
		MUST(setuid(user));
		_exit(try_policy(0, aufair_policy(), 0));
	}
	MUST(waitpid(child, &status, 0));
	return WEXITSTATUS(status);
}

int main(void)
{
	make_cgroup("cpu");
	mkdir(GROUP "inner", 0755);
	report("unlimited", try_entry(GROUP "tasks", NOBODY, false));

	MUST(write_file(GROUP "cpu.cfs_period_us", "100000"));
	MUST(write_file(GROUP "cpu.cfs_quota_us", "10000"));
	report("limited", try_entry(GROUP "tasks", NOBODY, false));
	report("nested", try_entry(GROUP "inner/tasks", NOBODY, false));
	report("root", try_entry(GROUP "tasks", 0, false));
	report("insideAlready", try_entry(GROUP "tasks", NOBODY, true));

	MUST(write_file(GROUP "cpu.cfs_quota_us", "-1"));
	rmdir(GROUP "inner");
	return report_done();
}
