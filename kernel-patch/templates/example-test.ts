import {text} from './text.js';

export const exampleTestFile = 'tools/testing/aufair/example.c';

/** The starter's example of a test. It catches none of the faults of `aufair check-tests`, and so earns nothing. */
export const exampleTest = text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * An example of a test. Write yours beside it, one C file each:
 *
 *   T1  The class treats 0, 1, 3 and 120 tasks fairly.
 *   T2  The same holds for tasks that block in system calls.
 *   T3  An endless loop loses the CPU at the end of its slice.
 *   T4  SCHED_OTHER tasks still run while AUFAIR tasks are ready.
 *
 * A test exits with 0 if the kernel is right. Otherwise it prints a line with
 * FAIL, or exits with another status. It should do so even if the kernel loses
 * or starves its tasks, so give it a time limit of its own.
 *
 * "aufair check-tests FOLDER" runs them on right and on faulty kernels.
 */
#include <sched.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

/* "aufair run" defines this as the number that your kernel uses. */
#ifndef SCHED_AUFAIR
#define SCHED_AUFAIR 6
#endif

int main(void)
{
	struct sched_param param = { .sched_priority = 0 };
	int status;

	alarm(10);
	if (fork() == 0)
		_exit(sched_setscheduler(0, SCHED_AUFAIR, &param) ? 1 : 0);

	if (wait(&status) < 0 || status != 0) {
		puts("FAIL: a task cannot enter the class and exit");
		return 1;
	}
	puts("PASS: a task enters the class and exits");
	return 0;
}
`;
