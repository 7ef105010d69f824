// SPDX-License-Identifier: GPL-2.0-only
/* One endless loop has CPU 0 for several slices. How much of it does it get? */
#include "lib/lib.h"

int main(void)
{
	long begin, used;
	struct worker *w;

	take_control();
	w = start(endless_loop, aufair(), CPU(0));
	begin = now();
	used = cpu_time(w->pid);
	nap(5 * slice_ticks() + 100);

	report("used", cpu_time(w->pid) - used);
	report("elapsed", now() - begin);
	report("stillRuns", runs_within(w, 5));
	return report_done();
}
