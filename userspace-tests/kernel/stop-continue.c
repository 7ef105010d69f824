// SPDX-License-Identifier: GPL-2.0-only
/*
 * Three loops share CPU 0, so one has the turn and two wait. All are stopped or
 * frozen, then resumed, and then killed.
 *
 *   by=signal|freezer
 */
#include "../lib/lib.h"

#define LOOPS		3
#define FREEZER_STATE	"/cgroup/freezer/test/freezer.state"

static void signal_all(int signal)
{
	for (int i = 0; i < LOOPS; i++)
		MUST(kill(worker(i)->pid, signal));
}

static int count_in_state(char state)
{
	int count = 0;

	for (int i = 0; i < LOOPS; i++)
		count += state_of(worker(i)->pid) == state;
	return count;
}

static bool halt(void)
{
	if (option_is("by", "signal")) {
		signal_all(SIGSTOP);
		return WAIT_FOR(count_in_state('T') == LOOPS, 100);
	}

	make_cgroup("freezer");
	for (int i = 0; i < LOOPS; i++)
		join_cgroup("freezer", worker(i)->pid, true);
	MUST(write_file(FREEZER_STATE, "FROZEN"));
	/* On 2.6.34, reading the state before a task has frozen undoes it. */
	return WAIT_FOR(count_in_state('D') == LOOPS, 100) &&
	       strstr(read_file(FREEZER_STATE), "FROZEN");
}

int main(int argc UNUSED, char **argv)
{
	parse_options(argv);
	become_controller();
	for (int i = 0; i < LOOPS; i++)
		start_worker(endless_loop, aufair_policy(), CPU(0));
	sleep_ticks(10);

	report("halted", halt());
	report("ranHalted", count_running_within(50));

	if (option_is("by", "signal"))
		signal_all(SIGCONT);
	else
		MUST(write_file(FREEZER_STATE, "THAWED"));
	report("ranAfter", count_running_within(round_timeout(LOOPS)));

	signal_all(SIGKILL);
	WAIT_FOR(count_in_state('Z') == LOOPS, 200);
	report("died", count_in_state('Z'));
	return report_done();
}
