// SPDX-License-Identifier: GPL-2.0-only
/* Three CPUs are busy and one idles. Where do a woken and a forked task go? */
#include "../lib/lib.h"

/* The kernel threads that clean up after tasks look like load for this long. */
#define SETTLE_TICKS	100

static int channel[2];

static void sleeper(struct worker *self)
{
	char byte;

	STORE(self->value, 1);
	MUST(read(channel[0], &byte, 1));
	endless_loop(self);
}

/*
 * Returns the CPU on which a woken task is placed. It is read at once, before
 * the balancer could correct a bad choice.
 */
static int wake_from_cpu0(void)
{
	struct worker *w = start_worker(sleeper, aufair_policy(), CPU(0));
	struct worker *loop;
	int cpu;

	WAIT_FOR(LOAD(w->value) && state_of(w->pid) == 'S', 100);
	loop = start_worker(endless_loop, aufair_policy(), CPU(0));
	pin(w->pid, ALL_CPUS);
	sleep_ticks(SETTLE_TICKS);

	MUST(write(channel[1], "", 1));
	cpu = cpu_of(w->pid);
	kill_worker(w);
	kill_worker(loop);
	return cpu;
}

static void fork_here(int idle)
{
	int parent_cpu, child_cpu;
	pid_t child;

	sleep_ticks(SETTLE_TICKS);
	set_policy(0, aufair_policy());
	pin(0, ALL_CPUS);
	MUST(child = fork());
	if (!child)
		for (;;)
			spin();
	child_cpu = cpu_of(child);
	parent_cpu = this_cpu();
	become_controller();
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	report_row("forks", "'idle':%d,'parent':%d,'child':%d", idle,
		   parent_cpu, child_cpu);
}

int main(void)
{
	become_controller();
	MUST(pipe(channel));
	for (int idle = 1; idle < 4; idle++) {
		for (int cpu = 1; cpu < 4; cpu++)
			if (cpu != idle)
				start_worker(endless_loop, aufair_policy(),
					     CPU(cpu));
		report_row("wakes", "'idle':%d,'chosen':%d", idle,
			   wake_from_cpu0());
		fork_here(idle);
		kill_workers();
	}
	return report_done();
}
