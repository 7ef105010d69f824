// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loops that hogs starve are told to die, stop or freeze. When have all of them
 * done so?
 *
 *   order=kill|terminate|stop|trace|freeze tasks=N policy=NAME hog=NAME
 *   handler=1	first, many signals come whose handler does not block them
 *   arrivals=1	the only hog keeps moving other loops in and out of the class
 */
#include "../lib/lib.h"

#include <sys/ptrace.h>

#define FREEZER_STATE	"/cgroup/freezer/test/freezer.state"
#define ARRIVALS	8

static struct worker *loops, *arrivals;
static int tasks, policy;

static void keep_arriving(struct worker *self UNUSED)
{
	for (int i = 0; ; i = (i + 1) % ARRIVALS) {
		set_policy(arrivals[i].pid, SCHED_IDLE);
		set_policy(arrivals[i].pid, policy);
	}
}

static void signal_all(int signal)
{
	for (int i = 0; i < tasks; i++)
		MUST(kill(loops[i].pid, signal));
}

/* The loops inherit this stack for their handler, and share it with us. */
static char *set_up_handler(void)
{
	stack_t stack = { .ss_sp = map_shared(MIB), .ss_size = MIB };

	MUST(sigaltstack(&stack, NULL));
	catch_signal(SIGUSR1, SA_NODEFER | SA_ONSTACK);
	return stack.ss_sp;
}

/* Returns whether the kernel put anything on @stack for these signals. */
static bool flood_handler(const char *stack)
{
	for (int i = 0; i < 400; i++) {
		signal_all(SIGUSR1);
		sleep_ticks(5);
	}
	for (int i = 0; i < MIB; i++)
		if (stack[i])
			return true;
	return false;
}

static void trace(pid_t pid)
{
	MUST(ptrace(PTRACE_ATTACH, pid, NULL, NULL));
	MUST(waitpid(pid, NULL, 0));
	MUST(ptrace(PTRACE_CONT, pid, NULL, NULL));
	sleep_ticks(10);
}

/* Returns the state, as /proc shows it, that the tasks should reach. */
static char send_request(void)
{
	if (option_is("order", "freeze")) {
		MUST(write_file(FREEZER_STATE, "FROZEN"));
		return 'D';
	}
	if (option_is("order", "trace")) {
		signal_all(SIGUSR1);
		return 't';
	}
	if (option_is("order", "stop")) {
		signal_all(SIGSTOP);
		return 'T';
	}
	signal_all(option_is("order", "kill") ? SIGKILL : SIGTERM);
	return 'Z';
}

int main(int argc UNUSED, char **argv)
{
	struct worker *hog;
	char state, *stack;
	int done = 0;
	s64 begin;

	parse_options(argv);
	tasks = int_option("tasks", 1);
	policy = policy_named(option("policy", "aufair"));
	stack = set_up_handler();
	become_controller();
	if (int_option("arrivals", 0))
		arrivals = start_loops(ARRIVALS, policy, CPU(0));
	loops = start_loops(tasks, policy, CPU(0));
	if (option_is("order", "trace"))
		trace(loops->pid);
	if (option_is("order", "freeze")) {
		make_cgroup("freezer");
		for (int i = 0; i < tasks; i++)
			join_cgroup("freezer", loops[i].pid, true);
	}
	hog = arrivals ? create_worker(keep_arriving, SCHED_OTHER, CPU(0)) :
			 create_hogs();
	release_workers();
	/* Wait out the current turn, in which a loop could act on a request. */
	sleep_ticks(option_is("hog", "aufair") ? slice_ticks() + 10 : 10);
	report("stackUsed", int_option("handler", 0) && flood_handler(stack));

	begin = now();
	state = send_request();
	while (done < tasks && now() - begin < TIMEOUT) {
		if (state_of(loops[done].pid) == state)
			done++;
		else
			sleep_for(NSEC_PER_SEC / 50);
	}
	report("elapsed", now() - begin);
	report("happened", done == tasks);
	/* It must not outlive the tasks that it moves. */
	if (arrivals)
		kill_worker(hog);

	/*
	 * On 2.6.34, a task that has yet to freeze would do so after the thaw.
	 */
	for (int i = done; i < tasks; i++)
		set_policy(loops[i].pid, SCHED_OTHER);
	for (int i = done; i < tasks; i++)
		WAIT_FOR(state_of(loops[i].pid) == state, 1000);
	write_file(FREEZER_STATE, "THAWED");
	return report_done();
}
