// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tasks whose turns end in a blocking call share CPU 0 with endless loops.
 * Whoever gets the CPU wakes the task that just blocked. So each task is ready
 * again right after the next pick, like one whose slice has ended, and the
 * same model applies.
 *
 *   call=nanosleep|pipe|poll|futex|waitpid|signal tasks=N loops=N turns=N
 *   hold=TICKS	a task spins this long between waking one and blocking
 *   both=1	they share CPU 1 instead, while other tasks block on CPU 0
 */
#include "../lib/lib.h"

static struct {
	/* This is the index + 1 of the task to be woken, or 0. */
	int	asleep;
	s64	sent, received, spurious;
	/* This counts the turns that another task cut into. */
	s64	stolen;
} *shared;

/*
 * Wakes the task that is noted as asleep, and notes @next instead. A task can
 * lose its turn at any point, so another may have got there just before it.
 */
static void replace_sleeper(int next)
{
	int asleep = __atomic_exchange_n(&shared->asleep, next,
					 __ATOMIC_ACQ_REL);

	if (asleep) {
		INC(shared->sent);
		wake(worker(asleep - 1));
	}
}

static void wake_sleeper(void)
{
	replace_sleeper(0);
}

/* The controller sets self->value to ask this worker to exit. */
static void blocker(struct worker *self)
{
	s64 hold = int_option("hold", 0) * tick_length();
	bool both = int_option("both", 0);

	prepare_channel(self);
	for (;;) {
		log_turn(self);
		wake_sleeper();
		if (LOAD(self->value))
			return;
		if (hold)
			spin_for(hold);
		/* With counted time, the other CPU runs only during spin(). */
		if (both)
			spin();
		if (!has_turn(self))
			INC(shared->stolen);

		replace_sleeper(self->index + 1);
		if (block(self, tick_length() / 2))
			INC(shared->received);
		else
			INC(shared->spurious);
	}
}

static void loop(struct worker *self)
{
	for (;;) {
		if (log_if_new_turn(self)) {
			wake_sleeper();
			if (LOAD(self->value))
				return;
		}
		INC(self->progress);
		spin();
	}
}

/* This helper wakes a task that is alone, which no other task would. */
static void waker(struct worker *self UNUSED)
{
	for (;;) {
		sleep_ticks(1);
		if (LOAD(shared->asleep))
			wake_sleeper();
	}
}

/*
 * Counts the tasks that have ended since the last call, and adds up how often
 * they blocked. To ask for each in turn would leave them hardly any CPU time on
 * 2.6.34, where every wait4() goes through all children.
 */
static int reap_ended(int tasks, int loops, s64 *blocks)
{
	struct rusage usage;
	int ended = 0;
	pid_t pid;

	wake_sleeper();
	while ((pid = wait4(-1, NULL, WNOHANG, &usage)) > 0) {
		for (int i = 0; i < tasks + loops; i++) {
			if (worker(i)->pid != pid)
				continue;
			worker(i)->pid = 0;
			if (i < tasks) {
				*blocks += usage.ru_nvcsw;
				ended++;
			}
		}
	}
	return ended;
}

int main(int argc UNUSED, char **argv)
{
	s64 blocks = 0, stall = 10 * slice_ticks() + 200;
	int tasks, loops, ended = 0, before;
	bool full;

	parse_options(argv);
	tasks = int_option("tasks", 3);
	loops = int_option("loops", 0);
	shared = map_shared(sizeof(*shared));
	become_controller();
	open_channels(tasks);
	open_turn_log(int_option("turns", 30), loops || int_option("hold", 0));

	for (int i = 0; i < tasks + loops; i++)
		create_worker(i < tasks ? blocker : loop, aufair_policy(),
			      CPU(int_option("both", 0)));
	if (int_option("both", 0))
		create_unlogged_tasks(true);
	if (tasks + loops == 1)
		create_worker(waker, SCHED_OTHER, CPU(0));
	release_workers();
	full = turn_log_full(stall);

	/* Ask all to exit. A task whose wake-up was lost never does. */
	for (int i = 0; i < tasks + loops; i++)
		STORE(worker(i)->value, 1);
	do {
		before = ended;
		for (s64 end = now() + stall * tick_length();
		     ended < tasks && now() < end; sleep_ticks(10))
			ended += reap_ended(tasks, loops, &blocks);
	} while (ended < tasks && ended != before);
	if (full && ended < tasks)
		report_states();
	kill_workers();

	report_turn_log();
	report("ended", ended);
	report("blocks", blocks);
	report("sent", shared->sent);
	report("received", shared->received);
	report("stolen", shared->stolen);
	report("spurious", shared->spurious);
	return report_done();
}
