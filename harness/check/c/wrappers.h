/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The solution's eight definitions are renamed to theirs_*, and the answer's to
 * answer_*. All calls go to these wrappers, which core.c defines.
 */
static int aufair_draw(void);
static void aufair_add(struct aufair_rq *aq, struct task_struct *p, int weight);
static void aufair_del(struct aufair_rq *aq, struct task_struct *p);
static struct task_struct *aufair_take_next(struct aufair_rq *aq);
static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p);
static void aufair_leave(struct aufair_rq *aq, struct task_struct *p);
static struct task_struct *aufair_pick(struct aufair_rq *aq);
static bool aufair_tick(struct task_struct *p);
