// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task starves in a system call beside a hog, is lent to the fair class, and
 * is then made SCHED_OTHER. How much of the CPU does it get right after that?
 *
 *   endless=1	the call goes on, so the task is still on loan at that moment
 */
#include "../lib/lib.h"

#define ROUNDS		10
#define MAX_TRIES	100
#define STARVED_TICKS	1500	/* A loan gets one tick in 341. */
#define MEASURED_TICKS	100

static char buffer[MIB];
static bool endless;

static void reader(struct worker *self)
{
	if (endless)
		read_zeros(self, buffer, MIB, 1000);
	else
		read_zeros(self, buffer, MIB / 16, 1);
}

/* Beside the hog, only a loan gets CPU time. */
static bool is_lent(pid_t pid)
{
	s64 before = cpu_time(pid);

	sleep_ticks(STARVED_TICKS / 2);
	return cpu_time(pid) > before;
}

int main(int argc UNUSED, char **argv)
{
	s64 used = 0, elapsed = 0;
	pid_t pid;

	parse_options(argv);
	endless = int_option("endless", 0);
	become_controller();
	create_worker(endless_loop, SCHED_OTHER, CPU(0));
	pid = start_worker(reader, SCHED_OTHER, CPU(0))->pid;
	sleep_ticks(MEASURED_TICKS);

	for (int tries = 0, rounds = 0; rounds < ROUNDS; tries++) {
		bool was_lent, still_lent;
		s64 begin, before;

		if (tries == MAX_TRIES)
			die("only %d loans in %d tries", rounds, tries);
		set_policy(pid, aufair_policy());
		was_lent = is_lent(pid);
		still_lent = is_lent(pid);
		set_policy(pid, SCHED_OTHER);
		begin = now();
		before = cpu_time(pid);
		sleep_ticks(MEASURED_TICKS);
		/* A task that lost the CPU in user code is not lent. */
		if (endless ? still_lent : was_lent && !still_lent) {
			used += cpu_time(pid) - before;
			elapsed += now() - begin;
			rounds++;
		}
	}
	report("used", used);
	report("elapsed", elapsed);
	kill_workers();
	return report_done();
}
