// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures what a task switch costs. If the guest's clock counts one nanosecond
 * per instruction, the result is an instruction count, including the system
 * call and this program's loop.
 *
 *   policy=NAME tasks=N	sched_yield() among that many threads
 *   policy=NAME by=pipe	round trips between two processes
 */
#include "../lib/lib.h"

#define SWITCHES	60000
#define ROUND_TRIPS	10000

static int policy, gate, arrived, finished;
static s64 count, first, begin, end;
static int there[2], back[2];

static int yielder(void *unused UNUSED)
{
	set_policy(0, policy);
	INC(arrived);
	while (!LOAD(gate))
		futex(&gate, FUTEX_WAIT, 0, 0);

	for (;;) {
		s64 turn = INC(count);

		if (turn == first)
			begin = now();
		if (turn == first + SWITCHES)
			break;
		sched_yield();
	}
	end = now();
	STORE(finished, 1);
	futex(&finished, FUTEX_WAKE, 1, 0);
	for (;;)
		pause();
	return 0;
}

static s64 context_switches(void)
{
	return atoll(strstr(read_file("/proc/stat"), "ctxt ") + 5);
}

static void measure_yield(int tasks)
{
	s64 switches;

	/* Timing skips the first rounds, which include the tasks' wake-ups. */
	first = 3 * tasks + 1000;
	start_threads(yielder, tasks);
	WAIT_FOR(LOAD(arrived) == tasks, 100000);
	switches = context_switches();
	STORE(gate, 1);
	futex(&gate, FUTEX_WAKE, tasks, 0);
	while (!LOAD(finished))
		futex(&finished, FUTEX_WAIT, 0, 0);

	report("operations", SWITCHES);
	report("elapsed", end - begin);
	/* A yield that returns to the same task is cheap, so count both. */
	report("calls", LOAD(count));
	report("switches", context_switches() - switches);
}

static void echo(struct worker *self UNUSED)
{
	char byte;

	while (read(there[0], &byte, 1) == 1)
		MUST(write(back[1], &byte, 1));
}

static void caller(struct worker *self)
{
	char byte = 0;

	for (int i = -100; i < ROUND_TRIPS; i++) {
		if (!i)
			begin = now();
		MUST(write(there[1], &byte, 1));
		MUST(read(back[0], &byte, 1));
	}
	STORE(self->value, now() - begin);
}

static void measure_pipe(void)
{
	s64 switches = context_switches();
	struct worker *w;

	MUST(pipe(there));
	MUST(pipe(back));
	create_worker(echo, policy, CPU(0));
	w = start_worker(caller, policy, CPU(0));
	waitpid(w->pid, NULL, 0);
	w->pid = 0;

	report("operations", ROUND_TRIPS);
	report("elapsed", w->value);
	report("calls", 2 * (ROUND_TRIPS + 100));
	report("switches", context_switches() - switches);
}

int main(int argc UNUSED, char **argv)
{
	parse_options(argv);
	policy = policy_named(option("policy", "aufair"));
	become_controller();
	/* Throttling would add idle time to SCHED_RR's figures. */
	MUST(write_file("/proc/sys/kernel/sched_rt_runtime_us", "-1"));

	if (option_is("by", "pipe"))
		measure_pipe();
	else
		measure_yield(int_option("tasks", 3));
	return report_done();
}
