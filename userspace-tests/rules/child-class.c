// SPDX-License-Identifier: GPL-2.0-only
/* Reports the policy of an AUFAIR task's child, and how it is scheduled. */
#include "../lib/lib.h"

#include <sys/prctl.h>

/* The child uses its parent's struct worker, and stores its pid in value. */
static void parent(struct worker *self)
{
	if (!fork()) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		STORE(self->value, getpid());
		endless_loop(self);
	}
	pause();
}

int main(int argc UNUSED, char **argv)
{
	struct worker *w, *hog;

	parse_options(argv);
	become_controller();
	open_turn_log(200, true);
	w = start_worker(parent, aufair_policy(), CPU(0));
	report("ranAlone", runs_within(w, 10 * slice_ticks() + 200));
	report("policy", w->value ? policy_of(w->value) : -1);

	hog = start_worker(endless_loop, SCHED_OTHER, CPU(0));
	runs_within(hog, 2 * slice_ticks());
	report("begin", now());
	report("ranBesideHog", runs_within(w, 200));
	if (w->value)
		set_policy(w->value, SCHED_OTHER);
	report_turn_log();
	return report_done();
}
