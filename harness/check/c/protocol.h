/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The check is two programs. The player holds the solution, plays a run, and
 * logs what each step gave. The driver holds none of the solution's code. It
 * plays the same run again from that log, and it alone writes the output. So
 * all that a solution can decide is its answer to each step.
 */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include "stand-ins/runtime.h"
#include "stand-ins/solution.h"

#define MAX_TASKS	STAND_IN_TASKS
#define MAX_EVENTS	4096
#define MAX_LOG		(1 << 22)	/* numbers in the log of one run */
#define MAX_WEIGHTS	1024
#define NO_TASK		STAND_IN_NO_TASK

/* The order is that of functionNames in ../functions.ts. */
enum function {
	DRAW, ADD, DEL, TAKE_NEXT, ARRIVE, LEAVE, PICK, TICK,
};

/* The order of these two is that of eventKinds and stepKinds in ../driver.ts. */
enum event_kind {
	EVENT_WAKE, EVENT_LEAVE, EVENT_BLOCK, EVENT_YIELD, EVENT_INTERRUPT,
	EVENT_PREEMPT, EVENT_RESUME, EVENT_TICKS, EVENT_HIDE, EVENT_DRAWS,
	EVENT_PROBE,
};

enum step_kind {
	STEP_BOOT, STEP_WAKE, STEP_BLOCK, STEP_REMOVE, STEP_YIELD,
	STEP_INTERRUPT, STEP_PREEMPT, STEP_TICKS, STEP_PICK, STEP_HIDE,
	STEP_DRAWS, STEP_PROBE,
};

/* ../driver.ts describes these two. */
struct event {
	int	kind, cpu, caller, task, ticks, weight, defers;
};

struct run {
	int		replaced, layout, shows_queues, explains, has_hung, count;
	struct event	events[MAX_EVENTS];
};

/* One call of the scheduler core. */
struct step {
	enum step_kind	kind;
	int		event;		/* the index of the event that led to it */
	int		cpu, caller, task;
	int		ticks;		/* at most so many pass */
	unsigned int	running;	/* a bit for each CPU that runs a task */
	unsigned int	preempted;	/* and for each that a higher class has */
};

struct reply {
	int		result;		/* the picked task, or the ticks that passed */
	unsigned int	resched;	/* a bit for each CPU that is asked to pick */
};

/*
 * A log is a row of records: a tag, a count, and so many numbers. Each step ends
 * with a reply, or the run with a stop. ../driver.ts reads the numbers.
 */
enum tag {
	TAG_REPLY, TAG_STOP, TAG_TEXT, TAG_NOTE, TAG_PRINTED, TAG_DRAW,
	TAG_QUEUE, TAG_COUNTS,
};

/* play.c is a part of both programs. Returns whether the run came to its end. */
bool play(const struct run *run);

/* Each program has its own. It returns false if the run ends in this step. */
bool take_step(const struct step *step, struct reply *reply);

#endif
