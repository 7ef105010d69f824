// SPDX-License-Identifier: GPL-2.0-only
/* Reports the state and the policy of each user task, as /proc shows them. */
#include "lib.h"

#include <ctype.h>
#include <dirent.h>

#define MAX_THREADS	300
#define SIZE_FIELD	23
#define POLICY_FIELD	41

static void report_state(int pid)
{
	char *stat = read_file("/proc/%d/task/%d/stat", pid, pid);
	char *field = stat ? strrchr(stat, ')') : NULL;
	char name[32] = "", state;
	s64 size = 0;

	if (!field || pid == getpid())
		return;
	sscanf(stat, "%*d (%31[-+._a-zA-Z0-9]", name);
	state = field[2];
	for (int i = 3; field && i <= POLICY_FIELD; i++) {
		field = strchr(field + 1, ' ');
		if (field && i == SIZE_FIELD)
			size = atoll(field);
	}

	/* Kernel threads have no memory of their own. */
	if (field && size)
		report_row("states",
			   "'pid':%d,'name':'%s','state':'%c','policy':%d",
			   pid, name, state, atoi(field));
}

/* Visits up to @max ids in a folder of /proc, and returns how many it has. */
static int visit_ids(const char *path, int max, void (*visit)(int id))
{
	DIR *folder = opendir(path);
	struct dirent *entry;
	int count = 0;

	if (!folder)
		return 0;
	while ((entry = readdir(folder)))
		if (isdigit(entry->d_name[0]) && count++ < max)
			visit(atoi(entry->d_name));
	closedir(folder);
	return count;
}

static void report_process(int pid)
{
	char path[32];
	s64 unlisted;

	sprintf(path, "/proc/%d/task", pid);
	unlisted = visit_ids(path, MAX_THREADS, report_state) - MAX_THREADS;
	if (unlisted > 0)
		report_list("unlisted", &unlisted, 1);
}

void report_states(void)
{
	visit_ids("/proc", INT_MAX, report_process);
}
