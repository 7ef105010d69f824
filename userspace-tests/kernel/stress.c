// SPDX-License-Identifier: GPL-2.0-only
/*
 * Actors fork, kill, stop, signal, move and renice workers and change their
 * policy at random. Meanwhile the workers sleep, spin, fork and contend for
 * futexes and for kernel locks, and CPUs and hogs come and go. At the end,
 * every worker must still be able to run. With starve=1, half of them must then
 * die while hogs starve them.
 *
 * Linux 2.6.34 briefly leaves ready tasks on a CPU that has gone offline, and
 * can warn if one of them, of any class, is reniced or given a policy then.
 * With apart=1, those two calls wait while a CPU goes offline.
 *
 *   seed=N seconds=N hotplug=1 starve=1 apart=1
 */
#include "../lib/lib.h"

#define ACTORS	4
#define SLOTS	8
#define CPUS	4
#define MSEC	(NSEC_PER_SEC / 1000)

/* This timeout is reached only if a task hangs. */
#define LONGEST_WAIT	(60 * NSEC_PER_SEC)

enum op { RESPAWN, POLICY, AFFINITY, NICE, STOP, SIGNAL, WAKE, NR_OPS };

static const char * const names[] = {
	"fork", "policy", "affinity", "nice", "stop", "signal", "futex",
};

static struct {
	int	word, pi_lock, over, starving, unplugging, sched_calls;
	s64	ops[NR_OPS], hogs, locks, lost, checked;
	struct worker slots[ACTORS][SLOTS];
} *shared;

static unsigned int seed;
static int common_file;

static int random_below(int limit)
{
	return rand_r(&seed) % limit;
}

/* Takes the locks of a file, its position and another task's address space. */
static void take_kernel_locks(void)
{
	static char block[1 << 16];

	MUST(write(common_file, block, 1 + random_below(sizeof(block))));
	MUST(lseek(common_file, 0, SEEK_SET));
	read_file("/proc/%d/cmdline",
		  shared->slots[random_below(ACTORS)][random_below(SLOTS)].pid);
	INC(shared->locks);
}

/*
 * Only the workers in odd slots take the PI futex. They are told to exit, and
 * are never killed.
 */
static void work(struct worker *self)
{
	int choice = random_below(20);

	if (choice < 5) {
		spin_for(random_below(MSEC));
	} else if (choice < 9) {
		sched_yield();
	} else if (choice < 12) {
		futex(&shared->word, FUTEX_WAIT, 0, 5 * MSEC);
	} else if (choice < 13) {
		if (!fork())
			_exit(0);
		wait(NULL);
	} else if (choice < 16 && self->index % 2) {
		if (futex(&shared->pi_lock, FUTEX_LOCK_PI, 0, 0))
			return;
		spin_for(random_below(MSEC / 4));
		futex(&shared->pi_lock, FUTEX_UNLOCK_PI, 0, 0);
	} else if (choice < 18) {
		take_kernel_locks();
	}

	/*
	 * A worker of a higher class must sleep, or it would starve the rest.
	 */
	if (policy_of(0) != aufair_policy() || choice == 19)
		sleep_for(random_below(20 * MSEC));
}

static void spawn(struct worker *w)
{
	unsigned int own_seed = rand_r(&seed);
	pid_t pid;

	STORE(w->value, 0);
	MUST(pid = fork());
	if (pid) {
		w->pid = pid;
		return;
	}

	seed = own_seed;
	set_policy(0, aufair_policy());
	while (!LOAD(w->value)) {
		work(w);
		INC(w->progress);
	}
	_exit(0);
}

static void end_worker(struct worker *w)
{
	STORE(w->value, 1);
	if (w->index % 2 == 0)
		kill(w->pid, SIGKILL);
	MUST(waitpid(w->pid, NULL, 0));
}

static void begin_sched_call(void)
{
	for (;;) {
		INC(shared->sched_calls);
		if (!LOAD(shared->unplugging))
			return;
		DEC(shared->sched_calls);
		sleep_for(MSEC);
	}
}

static void unplug(int cpu)
{
	if (int_option("apart", 0)) {
		INC(shared->unplugging);
		while (LOAD(shared->sched_calls))
			sleep_for(MSEC);
	}
	MUST(set_online(cpu, false));
	STORE(shared->unplugging, 0);
}

static void act(enum op op, struct worker *w)
{
	static const int others[] = {
		SCHED_OTHER, SCHED_BATCH, SCHED_IDLE, SCHED_FIFO, SCHED_RR,
	};

	switch (op) {
	case RESPAWN:
		end_worker(w);
		spawn(w);
		break;
	case POLICY:
		begin_sched_call();
		set_policy(w->pid, random_below(3) ? aufair_policy() :
						     others[random_below(5)]);
		DEC(shared->sched_calls);
		break;
	case AFFINITY:
		/* This fails if all of the CPUs happen to be offline. */
		try_pin(w->pid, 1 + random_below(CPU(CPUS) - 1));
		break;
	case NICE:
		begin_sched_call();
		MUST(setpriority(PRIO_PROCESS, w->pid, random_below(40) - 20));
		DEC(shared->sched_calls);
		break;
	case STOP:
		MUST(kill(w->pid, SIGSTOP));
		sleep_for(random_below(2 * MSEC));
		MUST(kill(w->pid, SIGCONT));
		break;
	case SIGNAL:
		MUST(kill(w->pid, SIGUSR1));
		break;
	default:
		futex(&shared->word, FUTEX_WAKE, 1 + random_below(4), 0);
	}
	INC(shared->ops[op]);
}

static void actor(struct worker *self)
{
	struct worker *slots = shared->slots[self->index];

	seed = seed * ACTORS + self->index;
	for (int i = 0; i < SLOTS; i++) {
		slots[i].index = i;
		spawn(&slots[i]);
	}
	/* On a busy host, a short round may leave time for few more than these. */
	for (enum op op = 0; op < NR_OPS; op++)
		act(op, &slots[random_below(SLOTS)]);
	while (!LOAD(shared->over)) {
		act(random_below(NR_OPS), &slots[random_below(SLOTS)]);
		sleep_for(random_below(4 * MSEC));
	}

	for (int i = 0; i < SLOTS; i++) {
		if (!runs_within(&slots[i], LONGEST_WAIT / tick_length()))
			INC(shared->lost);
		else if (i % 2)
			end_worker(&slots[i]);
		INC(shared->checked);
	}
	/*
	 * The actor stays alive, so that its other children remain as zombies
	 * until kill_the_rest() has seen them.
	 */
	for (;;)
		pause();
}

/* A hog spins for long enough to starve a CPU, and then sleeps for as long. */
static void hog(struct worker *self)
{
	for (seed += self->index; !LOAD(shared->over);) {
		INC(shared->hogs);
		try_pin(0, CPU(self->index % CPUS));
		spin_for(random_below(1500 * MSEC));
		sleep_for(random_below(1500 * MSEC));
	}
	while (!LOAD(shared->starving))
		sleep_ticks(10);
	pin(0, CPU(self->index % CPUS));
	endless_loop(self);
}

/* Kills the workers in even slots, which the actors have left running. */
static void kill_the_rest(void)
{
	STORE(shared->starving, int_option("starve", 0));
	for (int i = 0; i < ACTORS * SLOTS; i += 2)
		set_policy(shared->slots[i / SLOTS][i % SLOTS].pid,
			   aufair_policy());
	sleep_ticks(100);
	for (int i = 0; i < ACTORS * SLOTS; i += 2) {
		pid_t pid = shared->slots[i / SLOTS][i % SLOTS].pid;

		MUST(kill(pid, SIGKILL));
		if (!WAIT_FOR(state_of(pid) == 'Z',
			      LONGEST_WAIT / tick_length()))
			INC(shared->lost);
	}
}

int main(int argc UNUSED, char **argv)
{
	s64 end, cycles = 0;

	parse_options(argv);
	seed = int_option("seed", 1);
	shared = map_shared(sizeof(*shared));
	catch_signal(SIGUSR1, SA_RESTART);
	MUST(common_file = open("/tmp/stress", O_CREAT | O_WRONLY, 0600));
	for (int i = 0; i < ACTORS; i++)
		create_worker(actor, SCHED_OTHER, ALL_CPUS);
	for (int i = 0; i < CPUS; i++)
		create_worker(hog, SCHED_OTHER, ALL_CPUS);
	release_workers();

	end = now() + int_option("seconds", 3) * NSEC_PER_SEC;
	while (now() < end) {
		int cpu = 1 + random_below(CPUS - 1);

		sleep_for(random_below(400 * MSEC));
		if (!int_option("hotplug", 0))
			continue;
		unplug(cpu);
		sleep_for(random_below(100 * MSEC));
		MUST(set_online(cpu, true));
		cycles++;
	}

	STORE(shared->over, 1);
	while (LOAD(shared->checked) < ACTORS * SLOTS)
		sleep_ticks(10);
	kill_the_rest();
	for (int op = 0; op < NR_OPS; op++)
		report_row("operations", "'name':'%s','count':%lld", names[op],
			   shared->ops[op]);
	report_row("operations", "'name':'hog','count':%lld", shared->hogs);
	report_row("operations", "'name':'lock','count':%lld", shared->locks);
	report("hotplugs", cycles);
	report("workers", ACTORS * SLOTS);
	report("checked", shared->checked);
	report("lost", shared->lost);
	return report_done();
}
