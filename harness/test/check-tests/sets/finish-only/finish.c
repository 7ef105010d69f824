// SPDX-License-Identifier: GPL-2.0-only
/* finish TASKS [sleep]: checks only that so many tasks finish. */
#include <sched.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct sched_param param = { .sched_priority = 1 };
	int status;

	if (argc < 2)
		return 2;
	alarm(30);
	for (int i = 0; i < atoi(argv[1]); i++) {
		if (fork())
			continue;
		if (syscall(SYS_sched_setscheduler, 0, SCHED_AUFAIR, &param))
			return 1;
		for (volatile int step = 0; step < 20000; step++)
			;
		return argc > 2 ? usleep(1000) : 0;
	}
	while (wait(&status) > 0)
		if (status)
			return 1;
	return 0;
}
