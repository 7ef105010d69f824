// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs on the host, and prints the rate in kHz of the counter that QEMU gives
 * an emulated guest as its TSC. Load on the host does not spoil the result.
 */
#include <stdio.h>
#include <time.h>
#include <unistd.h>

struct reading {
	long long time, count;
};

static long long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000LL + time.tv_nsec;
}

/* Takes many readings, and returns the one that was interrupted least. */
static struct reading read_both(void)
{
	long long least = -1;
	struct reading best;

	for (int i = 0; i < 100; i++) {
		long long before = now();
		long long count = __builtin_ia32_rdtsc();
		long long gap = now() - before;

		if (least < 0 || gap < least) {
			least = gap;
			best = (struct reading) { before + gap / 2, count };
		}
	}
	return best;
}

int main(void)
{
	struct reading first = read_both(), last;

	usleep(5000);
	last = read_both();
	printf("%.0f\n",
	       1e6 * (last.count - first.count) / (last.time - first.time));
	return 0;
}
