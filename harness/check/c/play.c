// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns the events of a run into the steps that a kernel would take. An event
 * that is impossible at its place is skipped, so that any part of a scenario is
 * a scenario too.
 */
#include <string.h>

#include "protocol.h"

/* A solution that asks for a pick on every tick would make a run very long. */
#define RUN_STEPS	300
#define EVENT_STEPS	4

static struct {
	int		running[STAND_IN_CPUS];	/* a task, or NO_TASK */
	int		homes[MAX_TASKS];	/* a ready task's CPU, plus one */
	unsigned int	preempted, resched;	/* a bit for each CPU */
	int		event, nr_steps;
	bool		has_ended;
} now;

static int take(struct step step)
{
	struct reply reply;

	step.event = now.event;
	step.preempted = now.preempted;
	for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++)
		step.running |= (now.running[cpu] != NO_TASK) << cpu;
	now.nr_steps++;
	now.has_ended = now.has_ended || !take_step(&step, &reply);
	if (now.has_ended)
		return NO_TASK;
	now.resched |= reply.resched;
	return reply.result;
}

static int take_on(int cpu, enum step_kind kind)
{
	return take((struct step) { kind, .cpu = cpu, .caller = cpu, .task = now.running[cpu] });
}

static void pick_where_needed(void)
{
	for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++) {
		int task;

		if (!(now.resched & ~now.preempted & 1 << cpu))
			continue;
		task = take_on(cpu, STEP_PICK);
		now.resched &= ~(1 << cpu);

		/* The kernel would not survive running any other task. */
		if (task == NO_TASK || (task >= 0 && task < MAX_TASKS && now.homes[task] == cpu + 1))
			now.running[cpu] = task;
		else
			now.has_ended = true;
	}
}

static void wake(const struct event *e)
{
	take((struct step) { STEP_WAKE, .cpu = e->cpu, .caller = e->caller, .task = e->task });
	now.homes[e->task] = e->cpu + 1;
	if (now.running[e->cpu] == NO_TASK)
		now.resched |= 1 << e->cpu;
}

/* A running task blocks. Any other is moved away, or changes its policy. */
static void leave(int task, int caller)
{
	int cpu = now.homes[task] - 1;

	now.homes[task] = 0;
	if (now.running[cpu] != task) {
		take((struct step) { STEP_REMOVE, .cpu = cpu, .caller = caller, .task = task });
		return;
	}

	/* It blocks in schedule(), so nothing comes between that and the pick. */
	take_on(cpu, STEP_BLOCK);
	now.resched |= 1 << cpu;
	pick_where_needed();
}

/* All CPUs tick together. One step lasts until one of them must pick. */
static void pass_ticks(const struct event *e)
{
	for (int left = e->ticks; left > 0 && !now.has_ended;) {
		int most = now.resched & ~now.preempted ? 1 : left;
		int passed = take((struct step) { STEP_TICKS, .task = NO_TASK, .ticks = most });

		now.has_ended |= passed < 1 || passed > most;
		left -= passed;
		if (e->defers)
			return;
		pick_where_needed();
	}
}

static void play_event(const struct event *e)
{
	int running = now.running[e->cpu];
	unsigned int bit = 1 << e->cpu;

	switch (e->kind) {
	case EVENT_WAKE:
		if (!now.homes[e->task])
			wake(e);
		break;
	case EVENT_LEAVE:
		if (now.homes[e->task])
			leave(e->task, e->caller);
		break;
	case EVENT_BLOCK:
		if (running != NO_TASK)
			leave(running, e->cpu);
		break;
	case EVENT_YIELD:
	case EVENT_INTERRUPT:
		if (running == NO_TASK)
			break;
		take_on(e->cpu, e->kind == EVENT_YIELD ? STEP_YIELD : STEP_INTERRUPT);
		now.resched |= bit;
		break;
	case EVENT_PREEMPT:
		if (now.preempted & bit)
			break;
		take_on(e->cpu, STEP_PREEMPT);
		now.running[e->cpu] = NO_TASK;
		now.preempted |= bit;
		break;
	case EVENT_RESUME:
		now.resched |= now.preempted & bit;
		now.preempted &= ~bit;
		break;
	case EVENT_TICKS:
		pass_ticks(e);
		break;
	case EVENT_HIDE:
		take_on(e->cpu, STEP_HIDE);
		break;
	case EVENT_DRAWS:
		take_on(e->cpu, STEP_DRAWS);
		break;
	case EVENT_PROBE:
		take((struct step) { STEP_PROBE, .task = e->task });
		break;
	}
	if (!e->defers)
		pick_where_needed();
}

bool play(const struct run *run)
{
	int max_steps = RUN_STEPS + EVENT_STEPS * run->count;

	memset(&now, 0, sizeof(now));
	for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++)
		now.running[cpu] = NO_TASK;
	take_on(0, STEP_BOOT);
	for (; now.event < run->count && now.nr_steps < max_steps && !now.has_ended; now.event++)
		play_event(&run->events[now.event]);
	return !now.has_ended;
}
