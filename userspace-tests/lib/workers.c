// SPDX-License-Identifier: GPL-2.0-only
/* Child processes, with their state in memory that all of them share. */
#include "lib.h"

#include <poll.h>
#include <sys/prctl.h>

#define MAX_WORKERS	512
#define HOG_TICKS	20

static struct worker *workers;
static int nr_workers;
static int gate[2] = { -1, -1 };

struct worker *worker(int index)
{
	return &workers[index];
}

static void wait_at_gate(struct worker *self)
{
	struct pollfd opened = { .fd = gate[0], .events = POLLIN };

	prctl(PR_SET_PDEATHSIG, SIGKILL);
	close(gate[1]);
	/* Page faults are slow, so take the first ones before timing begins. */
	now();
	spin();
	STORE(self->progress, 1);
	/* read() would take the pipe's lock, and make the workers queue up. */
	MUST(poll(&opened, 1, -1));
	close(gate[0]);
}

/* The worker sleeps, with its policy and CPUs set, until release_workers(). */
struct worker *create_worker(void (*work)(struct worker *), int policy,
			     unsigned long cpus)
{
	struct worker *w;
	pid_t pid;

	if (!workers)
		workers = map_shared(MAX_WORKERS * sizeof(*workers));
	if (nr_workers == MAX_WORKERS)
		die("more than %d workers", MAX_WORKERS);
	if (gate[0] < 0)
		MUST(pipe(gate));

	w = worker(nr_workers);
	*w = (struct worker) { .index = nr_workers++ };
	MUST(pid = fork());
	if (!pid) {
		wait_at_gate(w);
		work(w);
		_exit(0);
	}

	w->pid = pid;
	while (!LOAD(w->progress) || state_of(pid) != 'S')
		sleep_for(NSEC_PER_SEC / 1000);
	STORE(w->progress, 0);
	pin(pid, cpus);
	set_policy(pid, policy);
	return w;
}

/* Makes all new workers ready at once. */
void release_workers(void)
{
	close(gate[0]);
	close(gate[1]);
	gate[0] = gate[1] = -1;
}

struct worker *start_worker(void (*work)(struct worker *), int policy,
			    unsigned long cpus)
{
	struct worker *w = create_worker(work, policy, cpus);

	release_workers();
	return w;
}

s64 total_progress(struct worker *first, int count)
{
	s64 total = 0;

	for (int i = 0; i < count; i++)
		total += LOAD(first[i].progress);
	return total;
}

bool runs_within(struct worker *w, s64 ticks)
{
	s64 before = LOAD(w->progress);

	return WAIT_FOR(LOAD(w->progress) != before, ticks);
}

static int count_advanced(const s64 *before, int *alive)
{
	int advanced = 0;

	*alive = 0;
	for (int i = 0; i < nr_workers; i++) {
		*alive += !!workers[i].pid;
		advanced += LOAD(workers[i].progress) != before[i];
	}
	return advanced;
}

/*
 * Counts the workers that make progress. Returns as soon as all of them have.
 */
int count_running_within(s64 ticks)
{
	s64 before[MAX_WORKERS];
	int alive;

	for (int i = 0; i < nr_workers; i++)
		before[i] = LOAD(workers[i].progress);
	WAIT_FOR(count_advanced(before, &alive) == alive, ticks);
	return count_advanced(before, &alive);
}

/*
 * Returns the CPU time that @pid gets while the controller spins as
 * SCHED_OTHER. That shows the task's actual class, whereas sched_getscheduler()
 * shows only a policy number.
 */
s64 cpu_time_beside_hog(pid_t pid)
{
	s64 gain = -cpu_time(pid);

	set_policy(0, SCHED_OTHER);
	spin_for(HOG_TICKS * tick_length());
	gain += cpu_time(pid);
	become_controller();
	return gain;
}

static void reap(struct worker *w)
{
	if (w->pid)
		waitpid(w->pid, NULL, 0);
	w->pid = 0;
}

/*
 * The worker is made SCHED_OTHER first, so that it can act on the signal even
 * if its class would starve it.
 */
static void send_kill(struct worker *w)
{
	if (!w->pid)
		return;
	try_policy(w->pid, SCHED_OTHER, 0);
	kill(w->pid, SIGKILL);
}

void kill_worker(struct worker *w)
{
	send_kill(w);
	reap(w);
}

void kill_workers(void)
{
	for (int i = 0; i < nr_workers; i++)
		send_kill(worker(i));
	for (int i = 0; i < nr_workers; i++)
		reap(worker(i));
	nr_workers = 0;
}
