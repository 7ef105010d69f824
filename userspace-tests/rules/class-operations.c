// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the scheduler core call one operation of the class: on a sleeping task,
 * on tasks that wait or were preempted, and by each running task on itself.
 * Afterwards, all of them must still get the CPU.
 *
 *   act=NAME
 */
#include "../lib/lib.h"

#define TASKS	3

/* @pid is 0 if a task acts on itself. */
static void (*act)(pid_t pid);

static struct {
	int	wake;
	s64	answer;		/* This is the result of the last call. */
} *shared;

static void yield(pid_t pid)
{
	if (!pid)
		sched_yield();
}

static void cputime(pid_t pid)
{
	s64 before;

	if (pid) {
		cpu_time(pid);
		return;
	}
	before = read_clock(CLOCK_THREAD_CPUTIME_ID);
	spin_for(3 * tick_length());
	shared->answer = read_clock(CLOCK_THREAD_CPUTIME_ID) - before;
}

static void interval(pid_t pid)
{
	struct timespec t = { 0 };

	sched_rr_get_interval(pid, &t);
	shared->answer = t.tv_sec * NSEC_PER_SEC + t.tv_nsec;
}

static void renice(pid_t pid)
{
	setpriority(PRIO_PROCESS, pid, 10);
	setpriority(PRIO_PROCESS, pid, -10);
}

static void policies(pid_t pid)
{
	int others[] = { aufair_policy(), SCHED_OTHER, SCHED_FIFO, SCHED_IDLE };

	for (int i = 0; i < ARRAY_SIZE(others); i++) {
		set_policy(pid, others[i]);
		set_policy(pid, aufair_policy());
	}
}

/* With one CPU online, only the mask changes. */
static void affinity(pid_t pid)
{
	try_pin(pid, CPU(1));
	pin(pid, CPU(0) | CPU(1));
	if (!pid)
		sleep_ticks(1);
}

static void hotplug(pid_t pid)
{
	if (!pid)
		return;
	pin(pid, CPU(1));
	sleep_ticks(5);
	pin(pid, CPU(0) | CPU(1));
	MUST(set_online(1, false));
	MUST(set_online(1, true));
}

static void fork_and_exec(pid_t pid)
{
	if (pid)
		return;
	if (!fork())
		_exit(execl("/bin/true", "true", NULL));
	wait(NULL);
}

static void stop(pid_t pid)
{
	if (!pid)
		return;
	kill(pid, SIGSTOP);
	WAIT_FOR(state_of(pid) == 'T', round_timeout(TASKS));
	kill(pid, SIGCONT);
}

static void cgroup(pid_t pid)
{
	join_cgroup("cpu", pid ?: getpid(), true);
	join_cgroup("cpu", pid ?: getpid(), false);
}

static void inspect(pid_t pid)
{
	read_file("/proc/%d/sched", pid ?: getpid());
	sched_debug();
}

static const struct {
	const char *name;
	void (*act)(pid_t pid);
} acts[] = {
	{ "yield", yield }, { "cputime", cputime }, { "interval", interval },
	{ "renice", renice }, { "policies", policies }, { "stop", stop },
	{ "affinity", affinity }, { "hotplug", hotplug }, { "cgroup", cgroup },
	{ "offspring", fork_and_exec }, { "inspect", inspect },
};

/*
 * The first worker begins asleep. The controller sets self->value to ask a
 * worker to act on itself, and the worker clears it when it has.
 */
static void subject(struct worker *self)
{
	while (!self->index && !LOAD(shared->wake))
		futex(&shared->wake, FUTEX_WAIT, 0, 0);
	for (;;) {
		log_if_new_turn(self);
		if (LOAD(self->value)) {
			act(0);
			STORE(self->value, 0);
		}
		INC(self->progress);
		spin();
	}
}

/* Returns true if the CPU has not passed to another task for ten slices. */
static bool stalled(void)
{
	static s64 seen[TASKS], since;
	static int last;

	for (int i = 0; i < TASKS; i++) {
		s64 progress = LOAD(worker(i)->progress);

		if (!since || (progress != seen[i] && i != last)) {
			last = i;
			since = now();
		}
		seen[i] = progress;
	}
	return now() - since > (10 * slice_ticks() + 200) * tick_length();
}

static int requests_left(void)
{
	int left = 0;

	for (int i = 0; i < TASKS; i++)
		left += LOAD(worker(i)->value);
	return left;
}

int main(int argc UNUSED, char **argv)
{
	int running;

	parse_options(argv);
	for (int i = 0; i < ARRAY_SIZE(acts); i++)
		if (option_is("act", acts[i].name))
			act = acts[i].act;
	if (!act)
		die("act= names nothing to do");

	shared = map_shared(sizeof(*shared));
	become_controller();
	if (online_cpus() == 1)
		open_turn_log(1000, true);
	if (act == cgroup)
		make_cgroup("cpu");
	for (int i = 0; i < TASKS; i++)
		create_worker(subject, aufair_policy(), CPU(0));
	release_workers();
	WAIT_FOR(state_of(worker(0)->pid) == 'S', round_timeout(TASKS));
	sleep_ticks(3);

	for (int i = 0; i < TASKS; i++)
		act(worker(i)->pid);
	STORE(shared->wake, 1);
	futex(&shared->wake, FUTEX_WAKE, 1, 0);
	for (int i = 0; i < TASKS; i++)
		STORE(worker(i)->value, 1);
	WAIT_FOR(!requests_left() || stalled(), 2 * round_timeout(TASKS));
	running = requests_left() ? TASKS - requests_left() :
		  count_running_within(round_timeout(TASKS));

	report("lost", TASKS - running);
	report("answer", shared->answer);
	if (running < TASKS)
		report_states();
	if (online_cpus() == 1)
		report_turn_log();
	return report_done();
}
