// SPDX-License-Identifier: GPL-2.0-only
/*
 * A SCHED_OTHER task uses up all memory, and the OOM killer chooses an AUFAIR
 * loop that a hog starves. How long after memory ran out is the victim dead?
 *
 *   policy=NAME
 */
#include "../lib/lib.h"

static void fill(struct worker *self)
{
	for (;;) {
		map_populated(MIB);
		INC(self->progress);
	}
}

static void victim(struct worker *self)
{
	if (write_file("/proc/self/oom_score_adj", "1000") < 0)
		MUST(write_file("/proc/self/oom_adj", "15"));
	map_populated(16 * MIB);
	endless_loop(self);
}

/* This uses waitid(), because reading /proc would need memory. */
static bool is_dead(pid_t pid)
{
	siginfo_t info = { 0 };

	MUST(waitid(P_PID, pid, &info, WEXITED | WNOHANG | WNOWAIT));
	return info.si_pid;
}

int main(int argc UNUSED, char **argv)
{
	s64 progress = 0, moved_at, stalled_at = 0, longest = 0;
	struct worker *v, *filler;

	parse_options(argv);
	become_controller();
	v = start_worker(victim, policy_named(option("policy", "aufair")), CPU(0));
	if (!runs_within(v, TIMEOUT / tick_length()))
		die("the victim did not start");
	create_hogs();
	filler = start_worker(fill, SCHED_OTHER, CPU(0));

	/* Memory ran out where the filler's longest stall begins. */
	moved_at = now();
	while (!is_dead(v->pid) && now() - moved_at < TIMEOUT) {
		sleep_ticks(5);
		if (now() - moved_at > longest) {
			longest = now() - moved_at;
			stalled_at = moved_at;
		}
		if (LOAD(filler->progress) != progress) {
			progress = LOAD(filler->progress);
			moved_at = now();
		}
	}
	report("happened", is_dead(v->pid));
	report("elapsed", now() - stalled_at);
	return report_done();
}
