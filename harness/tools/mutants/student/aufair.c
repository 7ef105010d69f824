// SPDX-License-Identifier: GPL-2.0-only
/*
 * A second AUFAIR, for testing the judge. It is written from the exercise
 * alone, counts ticks, and shares nothing with the generated class.
 *
 * student=WORD,WORD on the kernel's command line chooses among the readings
 * that the exercise allows, and switches mistakes on. variants.ts lists them.
 */
#include <linux/cpuset.h>
#include <linux/mmu_context.h>
#include <linux/prandom.h>
#include <linux/sched/clock.h>
#include <linux/sched/cputime.h>

#include "sched.h"

#define NB	AUFAIR_NB_WEIGHTS

static char words[256];

static int __init take_words(char *list)
{
	snprintf(words, sizeof(words), ",%s,", list);
	return 1;
}
__setup("student=", take_words);

/* Each place looks its word up once. */
#define HAS(word) ({						\
	static int found = -1;					\
								\
	if (found < 0)						\
		found = !!strstr(words, "," word ",");		\
	found;							\
})

bool aufair_in_fair_class(void)	{ return HAS("fair-class"); }
bool aufair_child_is_fair(void)	{ return HAS("fair-child"); }
bool aufair_child_is_reset(void) { return HAS("child-reset"); }
bool aufair_holds_off_fair(void) { return HAS("no-preemption"); }
int aufair_lowest_priority(void) { return HAS("priority-1"); }

static int draw(struct aufair_rq *q)
{
	u32 random = prandom_u32_state(&q->random);

	if (HAS("range-50"))
		return random % 50;
	if (HAS("range-90"))
		return random % 90;
	return random % NB;
}

static int slice(void)
{
	if (HAS("slice-90"))
		return 90;
	return HAS("slice-110") ? 110 : 100;
}

/* The weight for the task's next wait */
static int new_weight(struct aufair_rq *q, struct task_struct *p)
{
	struct sched_aufair_entity *se = &p->aufair;
	int weight = se->drawn ? se->drawn - 1 : draw(q);

	se->drawn = HAS("never-redrawn") ? weight + 1 : 0;
	return weight;
}

static void draw_ahead(struct aufair_rq *q, struct task_struct *p)
{
	p->aufair.drawn = draw(q) + 1;
}

static void insert(struct aufair_rq *q, struct task_struct *p, int weight)
{
	struct sched_aufair_entity *se = &p->aufair;

	se->index = (q->zero + weight) % NB;
	se->listed = true;
	if (HAS("lifo"))
		list_add(&se->list, &q->lists[se->index]);
	else
		list_add_tail(&se->list, &q->lists[se->index]);
	__set_bit(se->index, q->bitmap);
}

static void take_out(struct aufair_rq *q, struct task_struct *p)
{
	struct sched_aufair_entity *se = &p->aufair;

	if (!se->listed)
		return;
	se->listed = false;
	list_del(&se->list);
	if (list_empty(&q->lists[se->index]))
		__clear_bit(se->index, q->bitmap);
}

static int weight_of(struct aufair_rq *q, struct task_struct *p)
{
	return (p->aufair.index - q->zero + NB) % NB;
}

static struct task_struct *first_in(struct aufair_rq *q, int from, int to,
				    struct task_struct *skip)
{
	struct task_struct *p;

	for_each_set_bit_from(from, q->bitmap, to)
		list_for_each_entry(p, &q->lists[from], aufair.list)
			if (p != skip)
				return p;
	return NULL;
}

static struct task_struct *best(struct aufair_rq *q, struct task_struct *skip)
{
	int start = q->zero;

	if (HAS("search-late"))
		start++;
	if (HAS("search-from-0"))
		start = 0;
	if (HAS("no-wrap"))
		return first_in(q, start, NB, skip);
	return first_in(q, start, NB, skip) ?: first_in(q, 0, start, skip);
}

static void age(struct aufair_rq *q, struct task_struct *picked)
{
	bool someone_at_0 = test_bit(q->zero, q->bitmap);

	if (HAS("age-by-pick"))
		someone_at_0 = !picked->aufair.weight;
	if (HAS("no-ageing") || (someone_at_0 && !HAS("age-at-0")))
		return;
	if (HAS("age-to-pick"))
		q->zero = picked->aufair.index;
	else
		q->zero = (q->zero + 1 + HAS("age-by-2")) % NB;
}

static void end_turn(struct aufair_rq *q, struct task_struct *p)
{
	take_out(q, p);
	q->turn = NULL;
	p->aufair.ticks = slice();
	if (HAS("draw-at-end"))
		draw_ahead(q, p);
}

static void wait_again(struct aufair_rq *q, struct task_struct *p)
{
	q->turn = NULL;
	if (!p->aufair.listed)
		insert(q, p, p->aufair.weight);
}

static void update_curr_aufair(struct rq *rq)
{
	if (!HAS("no-accounting"))
		update_curr_common(rq);
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	struct aufair_rq *q = &rq->aufair;
	bool woken = flags & ENQUEUE_WAKEUP;

	q->nr_running++;
	add_nr_running(rq, 1);
	if (!(flags & ENQUEUE_RESTORE) || HAS("nice-refills"))
		p->aufair.ticks = slice();
	if (woken && HAS("loses-task") && ++q->wakeups % 250 == 0)
		return;
	insert(q, p, woken && HAS("woken-0") ? 0 : new_weight(q, p));
}

static bool dequeue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	struct aufair_rq *q = &rq->aufair;

	if (q->turn == p) {
		update_curr_aufair(rq);
		q->turn = NULL;
	}
	take_out(q, p);
	q->nr_running--;
	sub_nr_running(rq, 1);
	return true;
}

static void yield_task_aufair(struct rq *rq)
{
	if (!HAS("yield-nothing"))
		rq->curr->aufair.ticks = 0;
}

static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
	struct aufair_rq *q = &rq->aufair;

	if (HAS("wake-preempts") && q->turn &&
	    weight_of(q, p) < q->turn->aufair.weight) {
		wait_again(q, q->turn);
		resched_curr(rq);
	}
}

static struct task_struct *pick_task_aufair(struct rq *rq)
{
	struct aufair_rq *q = &rq->aufair;
	struct task_struct *last = q->turn, *next;
	bool may_win = q->nr_running == 1 || HAS("picked-again");

	if (last && last->aufair.ticks > 0)
		return last;
	if (last) {
		end_turn(q, last);
		if (may_win || HAS("skip"))
			insert(q, last, new_weight(q, last));
	}

	next = best(q, may_win ? NULL : last);
	if (last && !next && !last->aufair.listed) {
		insert(q, last, new_weight(q, last));
		next = best(q, NULL);
	}
	if (!next)
		return NULL;

	while (HAS("hang") && q->nr_running > 100)
		cpu_relax();
	next->aufair.weight = weight_of(q, next);
	age(q, next);
	if (last && !last->aufair.listed)
		insert(q, last, new_weight(q, last));
	if (!HAS("stays-listed"))
		take_out(q, next);
	if (HAS("draw-at-pick"))
		draw_ahead(q, next);
	q->turn = next;
	return next;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p,
				 struct task_struct *next)
{
	struct aufair_rq *q = &rq->aufair;

	update_curr_aufair(rq);
	if (q->turn != p || !next || p->aufair.ticks <= 0)
		return;

	/* A higher class takes the CPU. */
	if (HAS("preemption-ends")) {
		end_turn(q, p);
		insert(q, p, new_weight(q, p));
	} else if (HAS("preemption-requeues")) {
		wait_again(q, p);
	} else if (HAS("refill")) {
		p->aufair.ticks = slice();
	}
}

static void set_next_task_aufair(struct rq *rq, struct task_struct *p,
				 bool first)
{
	struct aufair_rq *q = &rq->aufair;

	p->se.exec_start = rq_clock_task(rq);
	if (q->turn == p)
		return;

	/* It is on the CPU without a pick: it was reniced, or has entered. */
	if (q->turn)
		wait_again(q, q->turn);
	q->turn = p;
	if (!HAS("stays-listed"))
		take_out(q, p);
}

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_aufair(rq);
	while (HAS("hang-always"))
		cpu_relax();
	if (HAS("crash") && rq->aufair.nr_running == 5)
		WRITE_ONCE(*rq->aufair.nowhere, 0);
	if (!HAS("endless") && --p->aufair.ticks <= 0)
		resched_curr(rq);
}

static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	p->aufair.ticks = slice();
	if (task_current(rq, p))
		resched_curr(rq);
	else if (task_on_rq_queued(p))
		wakeup_preempt(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p, int old)
{
}

static unsigned int get_rr_interval_aufair(struct rq *rq, struct task_struct *p)
{
	return HAS("interval-0") ? 0 : slice();
}

static int select_task_rq_aufair(struct task_struct *p, int cpu, int flags)
{
	return cpu;
}

DEFINE_SCHED_CLASS(aufair) = {
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,
	.wakeup_preempt		= wakeup_preempt_aufair,
	.pick_task		= pick_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_next_task		= set_next_task_aufair,
	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_common,
	.task_tick		= task_tick_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,
	.get_rr_interval	= get_rr_interval_aufair,
	.update_curr		= update_curr_aufair,
};

/* So early in the boot, the table can still be written to. */
#define FORGET(table, hook)	(table->hook = HAS("no-" #hook) ? NULL : table->hook)

void __init init_aufair_rq(struct aufair_rq *q)
{
	struct sched_class *table = (struct sched_class *)&aufair_sched_class;

	for (int i = 0; i < NB; i++)
		INIT_LIST_HEAD(&q->lists[i]);
	prandom_seed_state(&q->random, get_cycles() ^ get_random_u64());

	OPTIMIZER_HIDE_VAR(table);
	FORGET(table, yield_task);
	FORGET(table, update_curr);
	FORGET(table, prio_changed);
	FORGET(table, set_cpus_allowed);
	FORGET(table, select_task_rq);

	if (HAS("early-crash"))
		WRITE_ONCE(*q->nowhere, 0);
	while (HAS("early-hang"))
		cpu_relax();
}
