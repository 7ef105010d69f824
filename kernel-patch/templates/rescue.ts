import type {Hook} from '../edits/hook.js';
import {text} from './text.js';

/** Hooks the statement `find`, after which `p` is ready and may have just arrived. */
export const checkOnArrival = (within: string, find: string): Hook => ({
	within,
	find,
	below: '\tif (aufair_task(p))\n\t\taufair_rescue_check(rq, p);',
});

/**
 * Returns the file of the rescue (D9, D12). `primitives` defines the line's aufair_switch_class(),
 * aufair_call_unfinished() and aufair_other_request().
 */
export const rescueSource = (primitives: string): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rescue of AUFAIR tasks that starve inside the kernel.
 *
 * A task that waits for its turn may hold a lock, or have a signal to die of,
 * and then others wait for it, whatever their class. So each ready task is
 * looked at every 0.2 s. If it is inside the kernel, it is lent to the fair
 * class, as a SCHED_IDLE task, until it returns to user mode. Then it waits
 * again with the weight that it had.
 *
 * Only the fair class can enforce a cgroup's CPU quota. So a task under one is
 * lent too, and stays on loan.
 *
 * The run queue is locked, unless a comment says otherwise. That lock alone
 * guards the class of a task that is ready.
 */

${primitives}
#define AUFAIR_RESCUE_BATCH	32	/* tasks looked at in one tick */

static bool aufair_due(struct task_struct *p)
{
	return time_after_eq64(get_jiffies_64(), p->aufair.due);
}

/*
 * Whether a signal asks more of @p than to run a handler. That is user code and
 * has to wait, so loan after loan would only fill the stack with its frames.
 */
static bool aufair_signalled(struct task_struct *p)
{
	sigset_t set;
	int i;

	sigorsets(&set, &p->pending.signal, &p->signal->shared_pending.signal);
	for_each_set_bit(i, set.sig, _NSIG)
		if (p->sighand->action[i].sa.sa_handler == SIG_DFL &&
		    !sigismember(&p->blocked, i + 1))
			return true;
	return p->ptrace || freezing(p) || aufair_other_request(p);
}

/* Whether the kernel may be waiting for @p to run. */
static bool aufair_awaited(struct task_struct *p)
{
#ifdef CONFIG_TASKS_RCU
	if (READ_ONCE(p->rcu_tasks_holdout))
		return true;
#endif
	return !p->aufair.in_user_code ||
	       (signal_pending(p) && aufair_signalled(p));
}

static void aufair_look_at(struct rq *rq, struct task_struct *p)
{
	bool waits = p != rq->curr && rq->nr_running > 1;

	p->aufair.due = get_jiffies_64() + AUFAIR_RESCUE_DELAY;
	list_move_tail(&p->aufair.watched, &rq->aufair.watched);
	if (!(waits && aufair_awaited(p)) && !cfs_task_bw_constrained(p))
		return;

	aufair_note_leaving(rq, p, AUFAIR_RESCUED);
	trace_aufair_rescue(p, aufair_ticks_left(rq, p));
	p->aufair.lent = true;
	set_tsk_thread_flag(p, TIF_NOTIFY_RESUME);
	aufair_switch_class(rq, p, &fair_sched_class);
}

/* A task that is due goes first, or frequent moves would hide it. */
void aufair_rescue_arrive(struct rq *rq, struct task_struct *p)
{
	if (aufair_due(p))
		list_add(&p->aufair.watched, &rq->aufair.watched);
	else
		list_add_tail(&p->aufair.watched, &rq->aufair.watched);
}

/*
 * A task that blocks has just had the CPU, so its 0.2 s begin anew. But one in
 * an uninterruptible sleep may be handed a lock: allow it no delay.
 */
void aufair_rescue_leave(struct task_struct *p, bool blocks)
{
	int delay = task_state_to_char(p) == 'D' ? 0 : AUFAIR_RESCUE_DELAY;

	list_del(&p->aufair.watched);
	if (blocks)
		p->aufair.due = get_jiffies_64() + delay;
}

/*
 * @p has woken, been forked or entered the class, and some things cannot wait
 * for a tick. A lock would pass along a line of waiters by only one in each,
 * and tasks that live for less than one would escape a quota.
 */
void aufair_rescue_check(struct rq *rq, struct task_struct *p)
{
	if (aufair_due(p) || cfs_task_bw_constrained(p))
		aufair_look_at(rq, p);
}

/* Called on every tick, whatever runs. */
void aufair_rescue_tick(struct rq *rq)
{
	int budget = AUFAIR_RESCUE_BATCH;

	/* Entering a guest clears the flag, and a quota may have been lifted. */
	if (rq->curr->aufair.lent)
		set_tsk_thread_flag(rq->curr, TIF_NOTIFY_RESUME);

	while (budget-- && !list_empty(&rq->aufair.watched)) {
		struct task_struct *p = list_first_entry(&rq->aufair.watched,
					struct task_struct, aufair.watched);

		if (!aufair_due(p))
			break;
		aufair_look_at(rq, p);
	}
}

/* What the way to user mode calls in place of schedule(). No lock is held. */
void __sched aufair_schedule_user(void)
{
	current->aufair.in_user_code = !aufair_call_unfinished(current);
	schedule();
	current->aufair.in_user_code = false;
}

/* Ends a loan. Called for TIF_NOTIFY_RESUME, with no lock held. */
void aufair_resume_user(void)
{
	struct task_struct *p = current;
	struct rq_flags rf;
	struct rq *rq;

	if (!p->aufair.lent)
		return;

	/* RCU Tasks would wait for a sleep, or for a tick in user code. */
	rcu_note_voluntary_context_switch(p);

	/* The exit code delivers one signal in each round, and comes again. */
	if (signal_pending(p)) {
		set_thread_flag(TIF_NOTIFY_RESUME);
		return;
	}

	rq = this_rq_lock_irq(&rf);
	if (aufair_policy(p->policy) && cfs_task_bw_constrained(p)) {
		rq_unlock_irq(rq, &rf);
		return;
	}

	p->aufair.lent = false;
	if (aufair_policy(p->policy) && p->sched_class == &fair_sched_class) {
		update_rq_clock(rq);
		trace_aufair_release(p, aufair_ticks_left(rq, p));
		aufair_switch_class(rq, p, &aufair_sched_class);
	} else {
		/* It has another policy by now, or is boosted. */
		p->aufair.moving = false;
	}

	/* With full preemption, it loses the CPU as it unlocks. */
	p->aufair.in_user_code = true;
	rq_unlock_irq(rq, &rf);
	aufair_schedule_user();
}
`;
