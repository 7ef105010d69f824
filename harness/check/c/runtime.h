/* SPDX-License-Identifier: GPL-2.0-only */
/* What driver.c knows of runtime.c. */
#ifndef RUNTIME_H
#define RUNTIME_H

#include "driver.h"

#define MAX_DRAWS	16

/* What the solution has done since the last step was reported. */
struct activity {
	unsigned long	blocks;		/* basic blocks that it ran */
	unsigned int	called;		/* a bit for each check_function */
	int		draws[MAX_DRAWS], nr_draws;
	long		random_words;	/* from random32() */
	long		other_words;	/* from any other generator */
	bool		has_bad_weight;
	int		bad_weight;	/* given to aufair_add(), out of range */
};

extern unsigned long long random_state;
extern struct activity activity;
extern unsigned long block_limit;	/* more blocks are an endless loop */
extern unsigned int replaced;		/* a bit for each check_function */
extern unsigned int resched_cpus;	/* a bit for each CPU */
extern int next_weight;			/* what aufair_draw() gives next */
extern unsigned int last_random_word;
extern bool shows_printing;

/* Once, before the first fork(). */
void runtime_prepare(void);

/* Boots the solution, in the process of one run. */
void runtime_start(void);

#endif
