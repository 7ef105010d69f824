// SPDX-License-Identifier: GPL-2.0-only
#include "common.h"

int main(void)
{
	struct sched_param none = { 0 };
	struct timespec used;
	clockid_t clock;
	pid_t other;

	start_tasks(3, spin);
	other = fork();
	if (!other)
		spin(3);
	sched_setscheduler(other, SCHED_OTHER, &none);
	sleep(2);
	clock_getcpuclockid(other, &clock);
	clock_gettime(clock, &used);
	EXPECT(used.tv_sec >= 1, "SCHED_OTHER got less than half of the CPU\n");
	puts("PASS: SCHED_OTHER still runs");
	return 0;
}
