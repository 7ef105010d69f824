// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task switches between AUFAIR and every other policy, in both directions and
 * in every state. An AUFAIR loop runs beside it as a bystander, whose progress
 * is reported too.
 *
 *   call=setscheduler|setattr
 */
#include "../lib/lib.h"

enum state { RUNNING, PREEMPTED, WAITING, ASLEEP, NR_STATES };

static const char * const states[] = {
	"running", "preempted", "waiting", "asleep",
};

static const char * const policies[] = {
	"other", "batch", "idle", "fifo", "rr", "deadline",
};

static struct {
	/* This is the requested policy + 1, until the subject has switched. */
	int	switch_to;
	int	sleep;
	int	error;
} *requests;

static int change(pid_t pid, int policy)
{
	if (option_is("call", "setattr"))
		return try_setattr(pid, policy, 0);
	return try_policy(pid, policy,
			  policy == SCHED_FIFO || policy == SCHED_RR);
}

static void subject(struct worker *self)
{
	for (;;) {
		if (LOAD(requests->switch_to)) {
			requests->error = change(0, requests->switch_to - 1);
			STORE(requests->switch_to, 0);
		}
		while (LOAD(requests->sleep))
			futex(&requests->sleep, FUTEX_WAIT, 1, 0);
		INC(self->progress);
		spin();
	}
}

/*
 * The bystander yields, so that the subject need not wait whole slices for its
 * turn. While self->value is set, it keeps the CPU instead.
 */
static void bystander(struct worker *self)
{
	for (;;) {
		INC(self->progress);
		spin();
		if (!LOAD(self->value))
			sched_yield();
	}
}

static int switch_in_state(struct worker *w, enum state state, int to)
{
	struct worker *other = worker(1);
	int error;

	switch (state) {
	case RUNNING:
		STORE(requests->switch_to, to + 1);
		return WAIT_FOR(!LOAD(requests->switch_to), round_timeout(2)) ?
		       requests->error : -1;
	case WAITING:
		STORE(other->value, 1);
		runs_within(other, round_timeout(2));
		error = change(w->pid, to);
		STORE(other->value, 0);
		return error;
	case ASLEEP:
		STORE(requests->sleep, 1);
		WAIT_FOR(state_of(w->pid) == 'S', round_timeout(2));
		error = change(w->pid, to);
		STORE(requests->sleep, 0);
		futex(&requests->sleep, FUTEX_WAKE, 1, 0);
		return error;
	default:
		runs_within(w, round_timeout(2));
		return change(w->pid, to);
	}
}

static void observe(const char *from, const char *to, enum state state)
{
	/*
	 * Each observation uses new tasks. On 6.12, a task never runs again if
	 * it leaves SCHED_DEADLINE while throttled, for any policy, and returns
	 * to it while asleep.
	 */
	struct worker *w = create_worker(subject, aufair_policy(), ALL_CPUS);
	int policy = policy_named(to);
	s64 bystander_rounds, gain = -1;
	int error;
	bool ran;

	start_worker(bystander, aufair_policy(), ALL_CPUS);
	errno = change(w->pid, policy_named(from));
	if (errno)
		die("cannot give the task the initial policy %s", from);
	error = switch_in_state(w, state, policy);
	ran = runs_within(w, round_timeout(2));

	bystander_rounds = LOAD(worker(1)->progress);
	sleep_ticks(10);
	bystander_rounds = LOAD(worker(1)->progress) - bystander_rounds;
	if (policy == aufair_policy())
		gain = cpu_time_beside_hog(w->pid);

	report_row("switches",
		   "'from':'%s','to':'%s','state':'%s','error':%d,'took':%d,'ran':%d,'witnessed':%lld,'besideHog':%lld",
		   from, to, states[state], error, policy_of(w->pid) == policy,
		   ran, bystander_rounds, gain);
	kill_workers();
}

int main(int argc UNUSED, char **argv)
{
	int count;

	parse_options(argv);
	count = ARRAY_SIZE(policies) - !option_is("call", "setattr");
	requests = map_shared(sizeof(*requests));
	become_controller();

	for (int i = 0; i < count; i++) {
		for (enum state state = 0; state < NR_STATES; state++) {
			observe("aufair", policies[i], state);
			/* Only AUFAIR tasks wait behind the bystander. */
			if (state != WAITING)
				observe(policies[i], "aufair", state);
		}
	}
	return report_done();
}
