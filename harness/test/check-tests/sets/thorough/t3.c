// SPDX-License-Identifier: GPL-2.0-only
#include "common.h"

static void count_turns(int task)
{
	for (;;) {
		if (shared->running != task) {
			shared->running = task;
			shared->progress[task]++;
		}
	}
}

int main(void)
{
	long turns;

	start_tasks(2, count_turns);
	sleep(2);
	turns = shared->progress[0] + shared->progress[1];
	EXPECT(turns >= 8, "two loops had %ld turns in 2 s\n", turns);
	printf("PASS: two loops had %ld turns in 2 s\n", turns);
	return 0;
}
