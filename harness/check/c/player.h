/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the parts of the player know of each other. The solution may call none
 * of this: ../compile.ts lets it link only to stand-ins/runtime.h.
 */
#ifndef PLAYER_H
#define PLAYER_H

#include "protocol.h"

#define LENGTH_OF(array)	((int)(sizeof(array) / sizeof((array)[0])))

/* The order is that of stopKinds in ../driver.ts. */
enum stop {
	STOP_CRASH, STOP_WARNING, STOP_GIVEN_UP, STOP_SANITIZER, STOP_LOOP,
	STOP_STUCK,
};

/* What the solution has done in the step that is under way. */
struct activity {
	unsigned int	resched;	/* a bit for each CPU */
	unsigned int	called;		/* a bit for each function */
	int		blocks;		/* basic blocks that it ran */
	int		random_words;	/* from random32() */
	int		other_words;	/* from any other generator */
	int		texts;		/* that it printed, and notes */
};

/* player.c */
extern struct run this_run;
extern struct activity activity;

void log_record(enum tag tag, const int *numbers, int count);

/* runtime.c */
extern int block_limit;		/* more blocks are an endless loop, unless 0 */
extern int depth;		/* of the calls of the eight functions */
extern int queue_cpu;		/* whose queue the step is about */
extern bool is_muted;

void runtime_prepare(void);
void runtime_start(void);
void run_initcalls(void);

/* Returns whether the check's function is to run in place of the solution's. */
bool enter_function(enum function function);

/* random.c */
void want_weight(int weight);
int draw_wanted(int (*draw)(void));
void draw_many(int (*draw)(void));

/* right-functions.c */
STAND_IN_FUNCTIONS(extern, right);

/* calls.c */
int call_draw(void);
long call_with(enum function function, void *argument);

/* queue.c */
void log_changed_queues(void);
void save_bitmap(int cpu);
void restore_bitmap(int cpu);

#endif
