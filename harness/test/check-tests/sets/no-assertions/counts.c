// SPDX-License-Identifier: GPL-2.0-only
/* Prints how far each of three loops gets in two seconds. */
#include <sched.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { SCHED_AUFAIR = 8 };

int main(void)
{
	struct sched_param param = { 0 };
	time_t end = time(NULL) + 2;
	long count = 0;

	for (int i = 0; i < 3; i++) {
		if (fork())
			continue;
		sched_setscheduler(0, SCHED_AUFAIR, &param);
		while (time(NULL) < end)
			count++;
		printf("task %d: %ld steps\n", i, count);
		return 0;
	}
	while (wait(NULL) > 0)
		;
	return 0;
}
