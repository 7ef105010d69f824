import {text} from './text.js';

/** D9, as a file of its own that the class includes. `glue` is the line's part of it. */
export const rescueSource = (glue: string): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rescue of AUFAIR tasks that starve inside the kernel. The class's file
 * includes this one, and works without it.
 *
 * A task that waits for its turn may have been granted a lock, be in an RCU
 * read section, or have a signal to die of. Others then wait for it, whatever
 * their class. So a task that is stuck in the kernel is run out of turn, ahead
 * of the fair class, until it is about to return to user mode.
 *
 * It stays in the class and keeps its place in the queue. Its user code runs
 * neither sooner nor later, and the time comes out of its slice.
 *
 *   ready --scan--> stuck --pick--> rq->aufair.rescue.curr
 *     ^               ^               |  |
 *     |               +-- a tick -----+  |
 *     +-------------- user mode ---------+
 *
 * Unless a comment says otherwise, the run queue is locked.
 */

/* Tasks looked at in one tick: 4,000 a second. */
#define AUFAIR_RESCUE_SCAN	DIV_ROUND_UP(4000, HZ)

/* A task in the kernel is stuck if its CPU has lost this many ticks in a row, */
#define AUFAIR_RESCUE_STARVED	(HZ / 10)
/* or if it has not got out in this many, whoever had the CPU. */
#define AUFAIR_RESCUE_PATIENCE	HZ

/*
 * A system call can be endless, and so can a stream of signals. A task that
 * has used up its allowance without running user code is rationed: all such
 * tasks together get one part in AUFAIR_RESCUE_RATION of the CPU.
 */
#define AUFAIR_RESCUE_ALLOWANCE	NSEC_PER_SEC
#define AUFAIR_RESCUE_FEE	(AUFAIR_RESCUE_ALLOWANCE / 10)
#define AUFAIR_RESCUE_RATION	256

${glue}
/*
 * Finding the tasks that are stuck.
 */

/* Starts the clock on a task that is in the kernel, unless that runs already. */
static void aufair_set_overdue(struct task_struct *p)
{
	if (!p->aufair.rescue.watched)
		p->aufair.rescue.overdue = get_jiffies_64() +
					   AUFAIR_RESCUE_PATIENCE;
}

/* Keeps the clock running until the task gets to aufair_resume_user(). */
static void aufair_watch(struct task_struct *p)
{
	if (p->aufair.rescue.watched)
		return;
	p->aufair.rescue.watched = true;
	set_tsk_thread_flag(p, TIF_NOTIFY_RESUME);
}

/* Dying is never rationed: a task does it once, and it frees memory. */
static bool aufair_rationed(struct task_struct *p)
{
	return p->aufair.rescue.spent >= AUFAIR_RESCUE_ALLOWANCE &&
	       !fatal_signal_pending(p) && !(p->flags & PF_EXITING);
}

static bool aufair_stuck(struct rq *rq, struct task_struct *p)
{
	struct sched_aufair_rescue *re = &p->aufair.rescue;
	u64 now = get_jiffies_64();

	/* To stop, freeze or kill a task, the kernel marks a signal pending. */
	if (p == rq->curr || (re->in_user_code && !signal_pending(p)))
		return false;

	aufair_set_overdue(p);
	aufair_watch(p);
	if (aufair_rationed(p) && time_before64(now, re->next_ration))
		return false;
	return rq->aufair.lost_ticks >= AUFAIR_RESCUE_STARVED ||
	       time_after_eq64(now, re->overdue);
}

/* The list rotates, so that the next tick goes on where this one stops. */
static void aufair_rescue_scan(struct rq *rq)
{
	struct aufair_rescue_rq *rr = &rq->aufair.rescue;
	int budget = min_t(int, rq->aufair.nr_running, AUFAIR_RESCUE_SCAN);

	while (budget-- && !list_empty(&rr->ready)) {
		struct task_struct *p = list_first_entry(&rr->ready,
				struct task_struct, aufair.rescue.node);

		list_move_tail(&p->aufair.rescue.node,
			       aufair_stuck(rq, p) ? &rr->stuck : &rr->ready);
	}
}

/*
 * Running them.
 *
 * A rescue lasts until the next tick at most, and is followed by a rest of
 * the same length. So the fair class keeps half of the CPU at worst, and
 * waits no longer than a tick. Short rescues may follow each other at once,
 * for half a tick.
 */

static bool aufair_rested(struct rq *rq)
{
	return aufair_clock(rq) >= rq->aufair.rescue.rest_until;
}

void aufair_rescue_tick(struct rq *rq)
{
	struct aufair_rescue_rq *rr = &rq->aufair.rescue;

	aufair_rescue_scan(rq);
	rr->due = !list_empty(&rr->stuck);

	if (rr->due && rt_prio(rq->curr->prio))
		aufair_claim_fair_share(rq);
	else if (rr->curr || (rr->due && aufair_rested(rq)))
		aufair_resched(rq);
}

/*
 * The task to run ahead of the fair class, or NULL. With @unopposed, the time
 * is the fair class's and no fair task wants it, so there is no need to rest.
 */
struct task_struct *aufair_rescue_pick(struct rq *rq, bool unopposed)
{
	struct aufair_rescue_rq *rr = &rq->aufair.rescue;
	bool allowed = unopposed || (rr->due && aufair_rested(rq));
	struct task_struct *p;

	rr->due = false;
	if (!allowed || list_empty(&rr->stuck))
		return NULL;

	p = list_first_entry(&rr->stuck, struct task_struct,
			     aufair.rescue.node);
	list_move_tail(&p->aufair.rescue.node, &rr->stuck);

	aufair_update_curr(rq);
	if (rq->aufair.curr)
		aufair_pause(rq, rq->aufair.curr);

	rr->curr = p;
	rr->start = aufair_clock(rq);
	if (rr->rest_until + TICK_NSEC / 2 < rr->start)
		rr->rest_until = rr->start - TICK_NSEC / 2;
	trace_aufair_rescue(cpu_of(rq), p);
	return p;
}

/* Rationed tasks book their next rescues one behind the other. */
static void aufair_ration(struct rq *rq, struct task_struct *p, u64 ran)
{
	struct aufair_rescue_rq *rr = &rq->aufair.rescue;

	rr->next_ration = max(rr->next_ration, get_jiffies_64()) +
			  div_u64(ran * AUFAIR_RESCUE_RATION, TICK_NSEC);
	p->aufair.rescue.next_ration = rr->next_ration;
	list_move_tail(&p->aufair.rescue.node, &rr->ready);
}

/* Ends the rescue that is under way, if any. Every pick begins with this. */
void aufair_rescue_end(struct rq *rq)
{
	struct aufair_rescue_rq *rr = &rq->aufair.rescue;
	struct task_struct *p = rr->curr;
	u64 ran;

	if (!p)
		return;

	aufair_update_curr(rq);
	ran = aufair_clock(rq) - rr->start;
	rr->curr = NULL;
	rr->rest_until += 2 * ran;
	p->aufair.rescue.spent += ran;
	if (aufair_rationed(p))
		aufair_ration(rq, p, ran);
	trace_aufair_release(cpu_of(rq), p);
}

/*
 * Tasks that come and go.
 */

/*
 * A lock must pass quickly along a line of waiters. So the next scan begins
 * with this task, and if it has slept long, it needs no more patience.
 */
void aufair_rescue_arrive(struct rq *rq, struct task_struct *p)
{
	struct sched_aufair_rescue *re = &p->aufair.rescue;

	if (!list_empty(&re->node))
		return;
	list_add(&re->node, &rq->aufair.rescue.ready);
	if (!re->in_user_code && time_after_eq64(get_jiffies_64(), re->overdue))
		aufair_watch(p);
}

void aufair_rescue_leave(struct rq *rq, struct task_struct *p)
{
	if (aufair_rescued(rq, p)) {
		aufair_rescue_end(rq);
		rq->aufair.rescue.due = true;
	}
	list_del_init(&p->aufair.rescue.node);
	aufair_set_overdue(p);
}

/*
 * The way back to user mode. These two run in the task itself, in any class,
 * with no lock held.
 */

/* What the exit code calls in place of schedule(). Nobody can wait for us. */
asmlinkage void __sched aufair_schedule_user(void)
{
	current->aufair.rescue.in_user_code = true;
	schedule();
	current->aufair.rescue.in_user_code = false;
}

/* Called for TIF_NOTIFY_RESUME. A rescued task gets no further than here. */
void aufair_resume_user(void)
{
	struct sched_aufair_rescue *re = &current->aufair.rescue;
	aufair_lock_flags flags;
	struct rq *rq;
	bool rescued;

	if (!re->watched)
		return;

	rq = task_rq_lock(current, &flags);
	re->watched = false;
	if (!list_empty(&re->node))
		list_move_tail(&re->node, &rq->aufair.rescue.ready);
	rescued = aufair_rescued(rq, current);
	if (rescued) {
		re->spent += AUFAIR_RESCUE_FEE;
		rq->aufair.rescue.due = true;
	}
	aufair_unlock_current(rq, &flags);

	if (rescued)
		aufair_schedule_user();

	/* If that was no new rescue, it is the task's turn. */
	if (!re->watched)
		re->spent = 0;
}

void __init init_aufair_rescue_rq(struct aufair_rescue_rq *rr)
{
	INIT_LIST_HEAD(&rr->ready);
	INIT_LIST_HEAD(&rr->stuck);
}

void init_aufair_rescue_task(struct task_struct *p)
{
	memset(&p->aufair.rescue, 0, sizeof(p->aufair.rescue));
	INIT_LIST_HEAD(&p->aufair.rescue.node);
	aufair_set_overdue(p);
}
`;
