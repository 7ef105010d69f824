/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The check is two object files. One holds the solution, the stand-ins and
 * core.c, and is built with sanitizers. The other is driver.c, which is the same
 * for every solution. Tasks and CPUs pass between them as numbers.
 */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdbool.h>

#define CHECK_CPUS	3
#define CHECK_TASKS	1024
#define CHECK_NO_TASK	(-1)
#define CHECK_BAD_TASK	(-2)	/* a pointer that points to no task */

/* The order is that of functionNames in ../functions.ts. */
enum check_function {
	CHECK_DRAW, CHECK_ADD, CHECK_DEL, CHECK_TAKE_NEXT,
	CHECK_ARRIVE, CHECK_LEAVE, CHECK_PICK, CHECK_TICK,
};

/* What one CPU's lists hold. An index of -1 means that all is well. */
struct check_queue {
	int zero, wrong_bit, damaged_list, count;
	struct { int task, list; } listed[CHECK_TASKS];
};

/* driver.c */
extern volatile unsigned long check_jiffies;
extern int check_cpu;

/* Returns whether the answer's function is to run in place of the solution's. */
bool check_enter(enum check_function function);
void check_return(void);
int check_next_weight(void);
void check_note_weight(int weight);
unsigned int check_random32(void);
unsigned int check_other_random(void);
void check_resched(int cpu);
void *check_per_cpu(const void *pattern, int cpu);
void check_add_initcall(int (*function)(void));
int check_print(const char *format, ...);
void check_warn(const char *format, ...) __attribute__((noreturn));

/* core.c */
extern const int check_weights;

void check_init(void);
int check_draw(void);
void check_enqueue(int cpu, int task);
void check_dequeue(int cpu, int task, bool blocks);
void check_tick(int cpu);
void check_yield(int cpu);
void check_preempt(int cpu);
int check_pick(int cpu);
void check_clear_bit_of(int task);
void check_read_queue(int cpu, struct check_queue *queue);

#endif
