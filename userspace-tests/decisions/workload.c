// SPDX-License-Identifier: GPL-2.0-only
/*
 * What do background tasks of some policy cost the SCHED_OTHER tasks beside
 * them? One job on each CPU measures throughput. A client times a call that
 * may have to wait for the background. At the end the background is killed,
 * and that is timed too.
 *
 *   policy=NAME	the policy of the background tasks
 *   BEHAVIOUR=N	N tasks have that behaviour; see lib/background.c
 *   work=MS gap=MS	the jobs work and sleep in turn; work=0 means no jobs
 *   client=write|cmdline|stop|move|tracer	the call that is timed
 *   change=nice|policy|affinity|cgroup	made to background tasks
 *   group=weight|quota	the cgroup that the background tasks are in
 *   group=apart	like weight, but the client's one target stays outside
 *   seed=N
 */
#include "../lib/lib.h"

#include <sys/stat.h>

#define MSEC		(NSEC_PER_SEC / 1000)
#define RUN_TIME	(4 * NSEC_PER_SEC)
#define LONGEST_WAIT	(10 * NSEC_PER_SEC)
#define SPINS_PER_MSEC	115	/* This holds with counted time. */
#define MAX_CPUS	8
#define MAX_GROUPS	16
#define GROUP		"/cgroup/cpu/test/"
#define TRACER		"/run/tracing/instances/client/"

/* A job updates its totals at the end of each gap. */
struct total {
	s64	rounds, used, elapsed;
};

static struct {
	int		over;
	s64		waiting_since, longest_wait;
	struct total	totals[MAX_CPUS];
} *shared;

static int policy, tasks, cpus;
static unsigned int seed;

/* A group is the range of workers that have the same behaviour. */
static struct group {
	int	first, count;
} groups[MAX_GROUPS];
static int nr_groups;

/*
 * Picks a background task at random. Each group is equally likely, so that a
 * large group does not hide a small one.
 */
static struct worker *random_task(void)
{
	struct group *g = &groups[rand_r(&seed) % nr_groups];

	return worker(g->first + rand_r(&seed) % g->count);
}

static pid_t target(void)
{
	return (option_is("group", "apart") ? worker(0) : random_task())->pid;
}

/*
 * A job measures its work in spins, because the cost of a system call that
 * reads a clock depends on the run queues.
 */
static void job(struct worker *self)
{
	s64 spins = int_option("work", 0) * SPINS_PER_MSEC /
		    (cpus > 1 ? 16 : 1);
	s64 gap = int_option("gap", 0) * MSEC;
	s64 begin = now(), before = cpu_time(0);

	for (s64 rounds = 1; ; rounds++) {
		for (s64 i = 0; i < spins; i++)
			spin();
		if (gap)
			sleep_for(gap);
		shared->totals[self->index % cpus] = (struct total) {
			rounds, cpu_time(0) - before, now() - begin
		};
	}
}

static void stop_and_continue(pid_t pid)
{
	MUST(kill(pid, SIGSTOP));
	while (state_of(pid) != 'T' && !LOAD(shared->over))
		sleep_for(50 * MSEC);
	MUST(kill(pid, SIGCONT));
}

static void call(void)
{
	if (option_is("client", "write"))
		MUST(write_file(SHARED_FILE, "x"));
	else if (option_is("client", "cmdline"))
		read_file("/proc/%d/cmdline", target());
	else if (option_is("client", "stop"))
		stop_and_continue(target());
	else if (option_is("client", "move"))
		join_cgroup("freezer", getpid(), rand_r(&seed) % 2);
	else if (option_is("client", "tracer"))
		MUST(write_file(TRACER "current_tracer", "function") |
		     write_file(TRACER "current_tracer", "nop"));
}

/* The client makes few calls, so that it takes little time from the jobs. */
static void client(struct worker *self UNUSED)
{
	s64 end = now() + RUN_TIME;

	for (;;) {
		sleep_for(rand_r(&seed) % (800 * MSEC));
		if (now() > end)
			return;
		STORE(shared->waiting_since, now());
		call();
		if (now() - shared->waiting_since > shared->longest_wait)
			shared->longest_wait = now() - shared->waiting_since;
		STORE(shared->waiting_since, 0);
	}
}

/*
 * A task takes its child along. Otherwise the child stays SCHED_OTHER, as it was
 * forked, so the children would all exit together, and the interrupt that frees
 * them would be charged to whichever task it hits. If that one holds a lock,
 * the client waits for seconds.
 */
static void set_policy_with_child(struct worker *task, int to)
{
	set_policy(task->pid, to);
	if (task->child)
		try_policy(task->child, to, 0);
}

static void change(struct worker *task)
{
	bool either = rand_r(&seed) % 2;
	pid_t pid = task->pid;

	if (option_is("change", "nice")) {
		MUST(setpriority(PRIO_PROCESS, pid, either ? 0 : 10));
	} else if (option_is("change", "policy")) {
		set_policy(pid, SCHED_IDLE);
		set_policy(pid, policy);
	} else if (option_is("change", "affinity")) {
		pin(pid, either ? ALL_CPUS : CPU(rand_r(&seed) % cpus));
	} else if (option_is("change", "cgroup")) {
		join_cgroup("cpu", pid, either);
	}
}

/* The changes have a task of their own, because a change may block as well. */
static void changer(struct worker *self UNUSED)
{
	for (;;) {
		change(random_task());
		sleep_for(rand_r(&seed) % (100 * MSEC));
	}
}

static void prepare_kernel(void)
{
	bool quota = option_is("group", "quota");

	if (option_is("client", "move"))
		make_cgroup("freezer");
	if (option_is("client", "tracer")) {
		mkdir(TRACER, 0755);
		MUST(write_file(TRACER "set_ftrace_filter", "do_exit"));
	}
	if (option("group", NULL) || option_is("change", "cgroup")) {
		make_cgroup("cpu");
		MUST(write_file(GROUP "cpu.shares", quota ? "1024" : "50"));
	}
	if (quota)
		MUST(write_file(GROUP "cpu.cfs_quota_us", "10000"));
}

static void create_groups(bool early)
{
	for (const struct behaviour *b = behaviours; b->name; b++) {
		int count = b->early == early ? int_option(b->name, 0) : 0;

		if (count)
			groups[nr_groups++] = (struct group) { tasks, count };
		for (; count--; tasks++)
			create_worker(b->work, SCHED_OTHER, ALL_CPUS);
	}
	release_workers();
}

/* The tasks begin as SCHED_OTHER, so that none waits whole slices to start. */
static void start_background(void)
{
	bool grouped = option("group", NULL);

	prepare_background();
	create_groups(true);
	for (int i = 0; i < tasks; i++)
		while (!LOAD(worker(i)->progress))
			sleep_for(20 * MSEC);
	create_groups(false);
	errno = 0;
	if (!tasks)
		die("the background has no task");
	sleep_ticks(50 + 4 * tasks + rand_r(&seed) % 20);
	for (int i = 0; i < tasks; i++)
		set_policy_with_child(worker(i), policy);
	for (int i = option_is("group", "apart"); grouped && i < tasks; i++)
		join_cgroup("cpu", worker(i)->pid, true);
}

/* Returns how long it took until all background tasks could be reaped. */
static s64 kill_background(void)
{
	s64 begin = now();

	for (int i = 0; i < tasks; i++)
		MUST(kill(worker(i)->pid, SIGKILL));
	for (int i = 0; i < tasks && now() - begin < LONGEST_WAIT;) {
		if (waitpid(worker(i)->pid, NULL, WNOHANG))
			worker(i++)->pid = 0;
		else
			sleep_for(20 * MSEC);
	}
	return now() - begin;
}

int main(int argc UNUSED, char **argv)
{
	struct worker *last;
	struct total totals[MAX_CPUS];
	s64 since, pending = 0;
	int jobs;

	parse_options(argv);
	policy = policy_named(option("policy", "aufair"));
	seed = int_option("seed", 1);
	cpus = online_cpus();
	jobs = int_option("work", 0) ? cpus : 0;
	shared = map_shared(sizeof(*shared));
	prepare_kernel();
	become_controller();
	start_background();

	for (int i = 0; i < jobs; i++)
		create_worker(job, SCHED_OTHER, CPU(i));
	if (option("change", NULL))
		create_worker(changer, SCHED_FIFO, CPU(0));
	last = start_worker(client, SCHED_OTHER, ALL_CPUS);
	sleep_for(RUN_TIME);
	memcpy(totals, shared->totals, sizeof(totals));

	/* A call that is under way gets up to LONGEST_WAIT to finish. */
	while ((since = LOAD(shared->waiting_since)) &&
	       (pending = now() - since) < LONGEST_WAIT)
		sleep_for(20 * MSEC);
	STORE(shared->over, 1);
	report("wait", since ? pending : shared->longest_wait);

	for (int i = 0; i < jobs; i++)
		report_row("jobs", "'rounds':%lld,'used':%lld,'elapsed':%lld",
			   totals[i].rounds, totals[i].used, totals[i].elapsed);
	/* The changer and the client must not outlive their targets. */
	for (int i = tasks + jobs; i <= last->index; i++)
		MUST(kill(worker(i)->pid, SIGKILL));
	report("dying", kill_background());

	kill_workers();
	write_file(GROUP "cpu.cfs_quota_us", "-1");
	rmdir(TRACER);
	return report_done();
}
