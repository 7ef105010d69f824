// SPDX-License-Identifier: GPL-2.0-only
#include "common.h"

static void share(int count, int seconds, double ratio)
{
	start_tasks(count, spin);
	sleep(seconds);
	expect_fair("loops", count, ratio);
	stop_tasks();
}

int main(void)
{
	share(0, 0, 0);
	share(1, 1, 0.9);
	share(3, 6, 0.2);
	share(120, 30, 0.01);
	return 0;
}
