// SPDX-License-Identifier: GPL-2.0-only
/*
 * A second AUFAIR, for judging tests: those of students, and aufair's own. It
 * is written from the exercise alone, counts ticks, and shares no code with the
 * generated class.
 *
 * A list of words chooses among the readings that the exercise allows, and
 * switches faults on. See words.h.
 */
#include <linux/cpuset.h>
#include <linux/mmu_context.h>
#include <linux/moduleparam.h>
#include <linux/prandom.h>
#include <linux/sched/clock.h>
#include <linux/sched/cputime.h>

#include "sched.h"
#include "words.h"

#define NB	AUFAIR_NB_WEIGHTS

/*
 * Outside kernel/sched/, this kernel is the generated one, so that the two can
 * share their objects. A task's fields therefore lie in that class's space.
 */
struct entity {
	struct list_head list;
	int index;
	int weight;		/* at its last pick */
	int drawn;		/* its next weight + 1, if drawn already */
	int ticks;
	int number;		/* in the order of entering the class, from 1 */
	int hold;		/* enum hold */
	unsigned long since;	/* it has been held, in jiffies */
	bool listed;
	bool has_expired;
};
static_assert(sizeof(struct entity) <= sizeof(struct sched_aufair_entity));

#define SE(p)		((struct entity *)&(p)->aufair)
#define TASK(se)	container_of((void *)(se), struct task_struct, aufair)

/* For the same reason, the rescue's hooks are there. They do nothing. */
asmlinkage void aufair_schedule_user(void) { schedule(); }
void aufair_resume_user(void) { }

bool aufair_in_fair_class(void)	{ return HAS("fair-class"); }
bool aufair_child_is_fair(void)	{ return HAS("fair-child"); }
bool aufair_child_is_reset(void) { return HAS("child-reset"); }
bool aufair_holds_off_fair(void) { return HAS("no-preemption"); }
bool aufair_starves_fair(void)	{ return HAS("starves-fair"); }
bool aufair_outranks_fair(void)	{ return HAS("above-fair") || HAS("starves-fair"); }
bool aufair_is_not_entered(void) { return HAS("not-entered"); }
int aufair_lowest_priority(void) { return HAS("priority-1"); }

/*
 * The word "for-tests" suits the kernel to a student's tests. The policy may
 * then also be 6 or 7, as on 2.6.34, and what follows applies.
 */
int aufair_deadline_policy(void)
{
	return HAS("for-tests") ? SCHED_AUFAIR + 1 : SCHED_DEADLINE;
}

/* The warning tells the host that the test may need "any-priority". */
bool aufair_accepts_priority(int priority)
{
	if (HAS("any-priority") || !!priority == aufair_lowest_priority())
		return true;
	if (HAS("for-tests"))
		pr_warn_once("aufair: a priority was refused\n");
	return false;
}

/* Under no reading do the guest's own tasks disturb the turns of a test. */
static bool only_pauses(struct task_struct *next)
{
	return HAS("for-tests") && ((next->flags & PF_KTHREAD) ||
				    is_global_init(next) || dl_task(next));
}

void aufair_note_signal(struct task_struct *p)
{
	if (p->sched_class == &aufair_sched_class && HAS("for-tests"))
		WRITE_ONCE(task_rq(p)->aufair.may_have_killed, true);
}

/*
 * A killed task goes first. A test that kills and reaps 120 loops one by one
 * would otherwise wait 120 rounds.
 */
static struct task_struct *first_killed(struct aufair_rq *q)
{
	struct entity *se;

	for (int i = 0; READ_ONCE(q->may_have_killed) && i < NB; i++)
		list_for_each_entry(se, &q->lists[i], list)
			if (fatal_signal_pending(TASK(se)))
				return TASK(se);
	WRITE_ONCE(q->may_have_killed, false);
	return NULL;
}

#include "holds.h"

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
		return AUFAIR_SLICE_TICKS * 90 / 100;
	if (HAS("slice-110"))
		return AUFAIR_SLICE_TICKS * 110 / 100;
	return AUFAIR_SLICE_TICKS;
}

/* The weight for the task's next wait */
static int new_weight(struct aufair_rq *q, struct task_struct *p)
{
	struct entity *se = SE(p);
	int weight = se->drawn ? se->drawn - 1 : draw(q);

	if (HAS("favours-some") && is_singled_out(p))
		return 0;
	se->drawn = HAS("never-redrawn") ? weight + 1 : 0;
	return weight;
}

static void draw_ahead(struct aufair_rq *q, struct task_struct *p)
{
	SE(p)->drawn = draw(q) + 1;
}

static void link_in(struct aufair_rq *q, struct task_struct *p, int weight)
{
	struct entity *se = SE(p);

	se->index = (q->zero + weight) % NB;
	se->listed = true;
	if (HAS("lifo"))
		list_add(&se->list, &q->lists[se->index]);
	else
		list_add_tail(&se->list, &q->lists[se->index]);
	__set_bit(se->index, q->bitmap);
}

static void insert(struct aufair_rq *q, struct task_struct *p, int weight)
{
	if (HAS("starves-some") && is_singled_out(p))
		hold(q, p, UNTIL_IDLE);
	else
		link_in(q, p, weight);
}

static void take_out(struct aufair_rq *q, struct task_struct *p)
{
	struct entity *se = SE(p);

	if (!se->listed)
		return;
	se->listed = false;
	se->hold = NOT_HELD;
	list_del(&se->list);
	if (list_empty(&q->lists[se->index]))
		__clear_bit(se->index, q->bitmap);
}

static int weight_of(struct aufair_rq *q, struct task_struct *p)
{
	return (SE(p)->index - q->zero + NB) % NB;
}

static struct task_struct *first_in(struct aufair_rq *q, int from, int to,
				    struct task_struct *skip)
{
	struct entity *se;

	for_each_set_bit_from(from, q->bitmap, to)
		list_for_each_entry(se, &q->lists[from], list)
			if (TASK(se) != skip)
				return TASK(se);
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
		someone_at_0 = !SE(picked)->weight;
	if (HAS("no-ageing") || (someone_at_0 && !HAS("age-at-0")))
		return;
	if (HAS("age-to-pick"))
		q->zero = SE(picked)->index;
	else
		q->zero = (q->zero + 1 + HAS("age-by-2")) % NB;
}

static void end_turn(struct aufair_rq *q, struct task_struct *p)
{
	take_out(q, p);
	q->turn = NULL;
	SE(p)->ticks = slice();
	if (HAS("draw-at-end"))
		draw_ahead(q, p);
}

static void wait_again(struct aufair_rq *q, struct task_struct *p)
{
	q->turn = NULL;
	if (!SE(p)->listed)
		insert(q, p, SE(p)->weight);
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
	enum hold how;

	if (!SE(p)->number)
		SE(p)->number = ++q->entered;
	if (aufair_outranks_fair() && rq->curr->sched_class == &fair_sched_class)
		resched_curr(rq);
	q->nr_running++;
	add_nr_running(rq, 1);
	if (!(flags & ENQUEUE_RESTORE) || HAS("nice-refills"))
		SE(p)->ticks = slice();
	if (woken && HAS("loses-task") && ++q->wakeups % 250 == 0)
		return;
	how = hold_on_arrival(q, p, woken);
	if (how != NOT_HELD)
		hold(q, p, how);
	else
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
		SE(rq->curr)->ticks = 0;
}

static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
	struct aufair_rq *q = &rq->aufair;

	if (HAS("wake-preempts") && q->turn &&
	    weight_of(q, p) < SE(q->turn)->weight) {
		wait_again(q, q->turn);
		resched_curr(rq);
	}
}

static struct task_struct *pick_task_aufair(struct rq *rq)
{
	struct aufair_rq *q = &rq->aufair;
	struct task_struct *last = q->turn, *next;
	bool may_win = q->nr_running == 1 || HAS("picked-again");

	/* set_next_task_aufair() gives it the turn. */
	next = last && (last->flags & PF_EXITING) ? NULL : first_killed(q);
	if (next && next != last)
		return next;
	if (last && SE(last)->ticks > 0)
		return last;
	if (last) {
		end_turn(q, last);
		if (may_win || HAS("skip"))
			insert(q, last, new_weight(q, last));
	}

	next = best(q, may_win ? NULL : last);
	if (last && !next && !SE(last)->listed) {
		insert(q, last, new_weight(q, last));
		next = best(q, NULL);
	}
	next = next ?: first_held_until_idle(q);
	if (!next)
		return NULL;

	while (HAS("hang") && q->nr_running > 100)
		cpu_relax();
	SE(next)->weight = weight_of(q, next);
	age(q, next);
	if (last && !SE(last)->listed)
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
	if (q->turn != p || !next || SE(p)->ticks <= 0 || only_pauses(next))
		return;

	/* A higher class takes the CPU. */
	if (HAS("preemption-ends")) {
		end_turn(q, p);
		insert(q, p, new_weight(q, p));
	} else if (HAS("preemption-requeues")) {
		wait_again(q, p);
	} else if (HAS("refill")) {
		SE(p)->ticks = slice();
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
	if (SE(p)->hold != NOT_HELD) {
		resched_curr(rq);
		return;
	}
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
	if (HAS("endless") || (HAS("second-endless") && SE(p)->has_expired))
		return;
	if (HAS("slow-ticks") && jiffies % 50)
		return;
	if (--SE(p)->ticks <= 0) {
		SE(p)->has_expired = true;
		resched_curr(rq);
	}
}

static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	SE(p)->ticks = slice();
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
	prandom_seed_state(&q->random, seed ?: get_cycles() ^ get_random_u64());
	init_holds(q);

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
