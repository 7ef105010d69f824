// SPDX-License-Identifier: GPL-2.0-only
/* One endless loop has CPU 0 for several slices. How much of it does it get? */
#include "../lib/lib.h"

int main(void)
{
	s64 begin, used, rounds, round;
	struct worker *w;

	become_controller();
	round = loop_round_time();
	w = start_worker(endless_loop, aufair_policy(), CPU(0));
	begin = now();
	used = cpu_time(w->pid);
	rounds = LOAD(w->progress);
	sleep_ticks(5 * slice_ticks() + 100);

	report("used", cpu_time(w->pid) - used);
	report("spun", (LOAD(w->progress) - rounds) * round);
	report("elapsed", now() - begin);
	report("stillRuns", runs_within(w, 5));
	return report_done();
}
