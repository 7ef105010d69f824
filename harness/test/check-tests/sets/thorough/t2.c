// SPDX-License-Identifier: GPL-2.0-only
#include "common.h"

static void work_and_sleep(int task)
{
	for (;;) {
		for (volatile int i = 0; i < 5000; i++)
			;
		usleep(5000);
		shared->progress[task]++;
	}
}

static void share(int count)
{
	start_tasks(count, work_and_sleep);
	sleep(3);
	expect_fair("sleepers", count, 0.3);
	stop_tasks();
}

int main(void)
{
	share(1);
	share(3);
	share(120);
	return 0;
}
