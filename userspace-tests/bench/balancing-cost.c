// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a tick and a wake-up cost on CPU 0 when the search for a lighter CPU
 * is longest. The last CPU must be isolated: the tasks that wait here may go
 * only there, so every tick looks at them and moves none.
 *
 *   tasks=N	the number of AUFAIR tasks that wait on CPU 0
 *   cpus=N	CPUs are first brought online until there are N
 */
#include "../lib/lib.h"

#define SAMPLES		400
#define SHORTEST_GAP	4000

static s64 *ticks;

/*
 * Records the gaps between clock readings, each of which is a tick. This worker
 * is the only task that runs, and it never executes a pause instruction. It
 * sets self->value when it has all samples.
 */
static void time_ticks(struct worker *self)
{
	s64 before = now();

	for (int i = 0; i < SAMPLES;) {
		s64 after = now();

		if (after - before > SHORTEST_GAP)
			ticks[i++] = after - before;
		before = after;
	}
	STORE(self->value, 1);
	pause();
}

static void measure_ticks(int tasks)
{
	unsigned long cpus = CPU(0) | CPU(online_cpus() - 1);
	struct worker *w;

	ticks = map_shared(SAMPLES * sizeof(s64));
	if (tasks)
		start_loops(tasks, aufair_policy(), CPU(0));
	for (int i = 0; i < tasks; i++)
		pin(worker(i)->pid, cpus);
	/* Give the kernel's threads time to clean up after all those forks. */
	sleep_for(2 * NSEC_PER_SEC);
	w = start_worker(time_ticks, SCHED_OTHER, CPU(0));
	while (!LOAD(w->value))
		sleep_ticks(SAMPLES);
	report_list("ticks", ticks, SAMPLES);
	kill_workers();
}

static void sleeper(struct worker *self)
{
	for (;;)
		futex((int *)&self->value, FUTEX_WAIT, 0, 0);
}

/* Times the wake-up of a task that last ran on this CPU, which is busy. */
static void measure_wakeups(void)
{
	struct worker *w = start_worker(sleeper, aufair_policy(), CPU(0));
	s64 wakeups[SAMPLES];

	for (int i = 0; i < SAMPLES; i++) {
		pin(w->pid, CPU(0));
		futex((int *)&w->value, FUTEX_WAKE, 1, 0);
		sleep_ticks(1);
		pin(w->pid, ALL_CPUS);
		wakeups[i] = -now();
		futex((int *)&w->value, FUTEX_WAKE, 1, 0);
		wakeups[i] += now();
		sleep_ticks(1);
	}
	report_list("wakeups", wakeups, SAMPLES);
}

int main(int argc UNUSED, char **argv)
{
	parse_options(argv);
	become_controller();
	for (int cpu = online_cpus(); cpu < int_option("cpus", 0); cpu++)
		MUST(set_online(cpu, true));
	measure_ticks(int_option("tasks", 0));
	measure_wakeups();
	report("cpus", online_cpus());
	return report_done();
}
