// SPDX-License-Identifier: GPL-2.0-only
/*
 * A busy task of a higher class takes CPU 0 from three AUFAIR loops. With
 * kill=1, one of them is killed meanwhile and then made SCHED_OTHER.
 *
 *   policy=NAME kill=1
 */
#include "../lib/lib.h"

#define LOOPS	3

static void kill_one(void)
{
	pid_t victim = worker(0)->pid;

	MUST(kill(victim, SIGKILL));
	report("diedStarving", WAIT_FOR(state_of(victim) == 'Z', 300));
	set_policy(victim, SCHED_OTHER);
	report("diedAsOther", WAIT_FOR(state_of(victim) == 'Z', 300));
	kill_worker(worker(0));
}

int main(int argc UNUSED, char **argv)
{
	s64 begin, used, loops_used = 0, loop_rounds;
	struct worker *hog;

	parse_options(argv);
	become_controller();
	open_turn_log(1000, true);
	start_loops(LOOPS, aufair_policy(), CPU(0));
	hog = start_worker(endless_loop,
			   policy_named(option("policy", "other")), CPU(0));
	runs_within(hog, 2 * slice_ticks());

	used = cpu_time(hog->pid);
	loop_rounds = total_progress(worker(0), LOOPS);
	begin = now();

	/* A loop that has lost the CPU inside the kernel may still leave it. */
	sleep_for(NSEC_PER_SEC / 2);
	for (int i = 0; i < LOOPS; i++)
		loops_used -= cpu_time(worker(i)->pid);
	sleep_ticks(3 * slice_ticks() + 100);
	report("elapsed", now() - begin);
	report("hogUsed", cpu_time(hog->pid) - used);
	for (int i = 0; i < LOOPS; i++)
		loops_used += cpu_time(worker(i)->pid);
	report("loopsUsed", loops_used);
	report("loopRounds", total_progress(worker(0), LOOPS) - loop_rounds);
	report("begin", begin);

	if (int_option("kill", 0))
		kill_one();
	kill_worker(hog);
	report("resumed", count_running_within(round_timeout(LOOPS)));
	report_turn_log();
	return report_done();
}
