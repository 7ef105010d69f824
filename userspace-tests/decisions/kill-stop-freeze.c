// SPDX-License-Identifier: GPL-2.0-only
/*
 * Loops that hogs starve are told to die, stop or freeze. How many have done
 * so, and when?
 *
 *   order=kill|stop|freeze tasks=N policy=NAME hog=NAME pinned=0|1
 *   debt=1	the first loop has long been in debt to the fair class
 *   arrivals=1	the only hog keeps moving other loops in and out of the class
 */
#include "../lib/lib.h"

#define FREEZER_STATE	"/cgroup/freezer/test/freezer.state"
#define ARRIVALS	8

static struct worker *loops, *arrivals;
static int tasks, policy;

/* A task is in debt just after it has run beside a heavier one. */
static void run_into_debt(struct worker *loop)
{
	s64 progress = LOAD(loop->progress);

	set_policy(loop->pid, SCHED_OTHER);
	MUST(setpriority(PRIO_PROCESS, 0, -10));
	set_policy(0, SCHED_OTHER);
	while (LOAD(loop->progress) == progress)
		spin();
	set_policy(loop->pid, policy);
	MUST(setpriority(PRIO_PROCESS, 0, 0));
	become_controller();
	sleep_for(NSEC_PER_SEC);
}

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

/* Returns the state, as /proc shows it, that the tasks should reach. */
static char send_request(void)
{
	if (option_is("order", "freeze")) {
		MUST(write_file(FREEZER_STATE, "FROZEN"));
		return 'D';
	}
	signal_all(option_is("order", "kill") ? SIGKILL : SIGSTOP);
	return option_is("order", "kill") ? 'Z' : 'T';
}

int main(int argc UNUSED, char **argv)
{
	struct worker *hog;
	s64 begin, progress;
	int done = 0;
	char state;

	parse_options(argv);
	tasks = int_option("tasks", 1);
	policy = policy_named(option("policy", "aufair"));
	become_controller();
	if (int_option("arrivals", 0))
		arrivals = start_loops(ARRIVALS, policy, CPU(0));
	loops = start_loops(tasks, policy, starved_cpus());
	if (int_option("debt", 0))
		run_into_debt(loops);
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

	progress = total_progress(loops, tasks);
	begin = now();
	state = send_request();
	while (done < tasks && now() - begin < TIMEOUT) {
		if (state_of(loops[done].pid) == state)
			done++;
		else
			sleep_for(NSEC_PER_SEC / 50);
	}
	report("elapsed", now() - begin);
	report("obeyed", done);
	report("progress", total_progress(loops, tasks) - progress);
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
