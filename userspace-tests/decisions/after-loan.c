// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task starves in a system call beside a hog, is lent to the fair class, and
 * is then made SCHED_OTHER. How much of the CPU does it get right after that?
 *
 *   endless=1	the call goes on, so the task is still on loan at that moment
 */
#include "../lib/lib.h"

#include <sys/uio.h>

#define ROUNDS		10
#define STARVED_TICKS	1500	/* A loan gets one tick in 341. */
#define MEASURED_TICKS	100

static char buffer[MIB];

static void read_zeros(struct worker *self UNUSED)
{
	bool endless = int_option("endless", 0);
	int zero = open("/dev/zero", O_RDONLY);
	static struct iovec parts[1000];

	for (int i = 0; i < ARRAY_SIZE(parts); i++)
		parts[i] = (struct iovec) { buffer, endless ? MIB : MIB / 16 };
	for (;;)
		MUST(readv(zero, parts, endless ? ARRAY_SIZE(parts) : 1));
}

int main(int argc UNUSED, char **argv)
{
	s64 used = 0, elapsed = 0;
	pid_t pid;

	parse_options(argv);
	become_controller();
	create_worker(endless_loop, SCHED_OTHER, CPU(0));
	pid = start_worker(read_zeros, SCHED_OTHER, CPU(0))->pid;
	sleep_ticks(MEASURED_TICKS);

	for (int i = 0; i < ROUNDS; i++) {
		set_policy(pid, aufair_policy());
		sleep_ticks(STARVED_TICKS);
		set_policy(pid, SCHED_OTHER);
		used -= cpu_time(pid);
		elapsed -= now();
		sleep_ticks(MEASURED_TICKS);
		used += cpu_time(pid);
		elapsed += now();
	}
	report("used", used);
	report("elapsed", elapsed);
	kill_workers();
	return report_done();
}
