/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the solution's object file exports to the player. The rest of the player
 * never sees the solution's headers, so it reaches their fields through these.
 *
 * Each of the eight functions has three names. The solution's definition is
 * renamed, and exported as solution_*(). The check's own is right_*(). Every
 * call goes to aufair_*() in ../calls.c, which chooses between those two.
 */
#ifndef SOLUTION_H
#define SOLUTION_H

struct aufair_rq;
struct list_head;
struct task_struct;

#define STAND_IN_FUNCTIONS(storage, prefix)					\
	storage int prefix##_draw(void);					\
	storage void prefix##_add(struct aufair_rq *aq, struct task_struct *p, int weight); \
	storage void prefix##_del(struct aufair_rq *aq, struct task_struct *p);	\
	storage struct task_struct *prefix##_take_next(struct aufair_rq *aq);	\
	storage void prefix##_arrive(struct aufair_rq *aq, struct task_struct *p); \
	storage void prefix##_leave(struct aufair_rq *aq, struct task_struct *p); \
	storage struct task_struct *prefix##_pick(struct aufair_rq *aq);	\
	storage bool prefix##_tick(struct task_struct *p)

#define STAND_IN_EXPORT	extern __attribute__((externally_visible))

/* Sanitizers would only slow down the code that is the same for all. */
#define STAND_IN_PLAIN	__attribute__((no_sanitize("address", "undefined")))

STAND_IN_FUNCTIONS(extern, aufair);
STAND_IN_FUNCTIONS(STAND_IN_EXPORT, solution);

STAND_IN_EXPORT const int solution_weights, solution_slice;

/* The fields that the starter declares. A solution may change their types. */
STAND_IN_EXPORT struct aufair_rq *solution_queue(int cpu);
STAND_IN_EXPORT struct list_head *solution_lists(struct aufair_rq *aq);
STAND_IN_EXPORT unsigned long *solution_bitmap(struct aufair_rq *aq);
STAND_IN_EXPORT struct task_struct **solution_turn(struct aufair_rq *aq);
STAND_IN_EXPORT long solution_zero(struct aufair_rq *aq);
STAND_IN_EXPORT void solution_set_zero(struct aufair_rq *aq, int zero);
STAND_IN_EXPORT struct list_head *solution_node(struct task_struct *p);
STAND_IN_EXPORT struct task_struct *solution_task_of(struct list_head *node);
STAND_IN_EXPORT long solution_index(struct task_struct *p);
STAND_IN_EXPORT void solution_set_index(struct task_struct *p, int index);
STAND_IN_EXPORT long solution_ticks_left(struct task_struct *p);
STAND_IN_EXPORT void solution_set_ticks_left(struct task_struct *p, int ticks);

/* The scheduler core. Tasks and CPUs are numbers here. */
#define STAND_IN_NO_TASK	(-1)
#define STAND_IN_BAD_TASK	(-2)	/* a pointer that points to no task */

STAND_IN_EXPORT int solution_number_of(const struct task_struct *p);
STAND_IN_EXPORT void solution_on_boot(void);
STAND_IN_EXPORT void solution_on_wake(int cpu, int task);
STAND_IN_EXPORT void solution_on_leave(int cpu, int task, bool blocks);
STAND_IN_EXPORT void solution_on_yield(int cpu);
STAND_IN_EXPORT void solution_on_preempt(int cpu);
STAND_IN_EXPORT void solution_on_tick(int cpu);
STAND_IN_EXPORT int solution_on_schedule(int cpu);

#endif
