// SPDX-License-Identifier: GPL-2.0-only
/* One endless loop has CPU 0 for several slices. How much of it does it get? */
#include "lib/lib.h"

int main(void)
{
	s64 begin, used, rounds, round;
	struct worker *w;

	take_control();
	round = round_length();
	w = start(endless_loop, aufair(), CPU(0));
	begin = now();
	used = cpu_time(w->pid);
	rounds = LOAD(w->progress);
	nap(5 * slice_ticks() + 100);

	report("used", cpu_time(w->pid) - used);
	report("spun", (LOAD(w->progress) - rounds) * round);
	report("elapsed", now() - begin);
	report("stillRuns", runs_within(w, 5));
	return report_done();
}
