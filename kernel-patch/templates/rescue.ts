import type {Hook} from '../edits/hook.js';
import {ifRescue, text} from './text.js';

/** Hooks the statement `find`, which completes a wakeup. */
export const lendOnWakeup = (within: string, find: string): Hook => ({
	within,
	find,
	below: '\tif (aufair_task(p))\n\t\taufair_rescue_woken(rq, p);',
});

/** The kernel does not try to wake a task for a second signal, since it expects the first to be delivered soon. */
export const wantSignal: Hook = {
	within: ' wants_signal(int sig,',
	find: 'return task_curr(p)',
	above: ifRescue(
		'\t/* A signal for a handler may stay pending, and must not hide this one. */',
		'\tif (p->policy == SCHED_AUFAIR && sig_handler(p, sig) == SIG_DFL)',
		'\t\treturn true;',
	),
};

/** What differs between kernel lines. */
export type RescueGlue = {
	/** The helpers that the shared code calls. */
	primitives: string;
	/** The field of a task that holds its debt to the fair class. */
	debt: string;
	/** Statements that credit `p` with its sleep if it is lent as it wakes, each after a line break. */
	afterSleep?: string;
	/** C for whether `p` has a request that counts as a pending signal, but is in no set of signals. */
	otherSignal: string;
};

/**
 * Returns the source of the rescue (D9), which lets a starved task leave the kernel. It is a file of its own, which the
 * class includes.
 */
export const rescueSource = ({primitives, debt, afterSleep = '', otherSignal}: RescueGlue): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rescue of AUFAIR tasks that starve inside the kernel. The class's file
 * includes this one, and works without it.
 *
 * A task that waits for its turn may have been granted a lock, be in an RCU
 * read section, or have a signal to die of. Others then wait for it, whatever
 * their class. So a task that is stuck in the kernel is lent to the fair
 * class, which treats it as a SCHED_IDLE task of its cgroup. It costs others
 * what such a task would, and they wait for it about as long.
 *
 * The loan ends before the task runs user code. It then waits again with the
 * weight that it had, and the time on loan has come out of its slice.
 *
 * Unless a comment says otherwise, the run queue is locked. That lock alone
 * guards the class of a task that is ready.
 */

/* Tasks of one list looked at in one tick: 4,000 a second. */
#define AUFAIR_RESCUE_SCAN	DIV_ROUND_UP(4000, HZ)

#define aufair_first(list) \
	list_first_entry(list, struct task_struct, aufair.scan)

#ifdef CONFIG_FAIR_GROUP_SCHED
#define aufair_parent(se)	((se)->parent)
#else
#define aufair_parent(se)	((void)(se), NULL)
#endif

${primitives}
/*
 * Finding the tasks that are stuck.
 */

/*
 * Starts the clock on a task that is in the kernel, unless that runs already.
 * The time for which higher classes have had its CPU counts.
 */
static void aufair_start_clock(struct task_struct *p, unsigned int lost_ticks)
{
	if (p->aufair.rescue.watched)
		return;
	p->aufair.rescue.overdue = get_jiffies_64() + AUFAIR_RESCUE_DELAY - lost_ticks;

	/* It has had a free CPU, where a SCHED_IDLE task sheds old debts. */
	if (aufair_task(p) && p == task_rq(p)->aufair.curr)
		p->${debt} = 0;
}

/* Keeps the clock running until the task gets to aufair_resume_user(). */
static void aufair_watch(struct task_struct *p)
{
	p->aufair.rescue.watched = true;
	set_tsk_thread_flag(p, TIF_NOTIFY_RESUME);
}

/*
 * Whether a signal asks more of @p than to run a handler. That is user code
 * and has to wait, so to deliver such signals would only fill the stack.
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
	return p->ptrace || freezing(p) || ${otherSignal};
}

/*
 * Whether the kernel may be waiting for @p to run. Of a task in user code it
 * asks that by a pending signal: to stop, trace, freeze or kill it, or to have
 * it do some work. Only RCU Tasks waits for every ready task without one.
 */
static bool aufair_awaited(struct task_struct *p)
{
#ifdef CONFIG_TASKS_RCU
	if (READ_ONCE(p->rcu_tasks_holdout)) {
		set_tsk_thread_flag(p, TIF_NOTIFY_RESUME); /* to end that wait */
		return true;
	}
#endif
	return !p->aufair.rescue.in_user_code ||
	       (signal_pending(p) && aufair_signalled(p));
}

static bool aufair_stuck(struct rq *rq, struct task_struct *p)
{
	if (p == rq->curr || !p->aufair.rescue.awaited)
		return false;

	aufair_start_clock(p, rq->aufair.lost_ticks);
	aufair_watch(p);
	return time_after_eq64(get_jiffies_64(), p->aufair.rescue.overdue);
}

/* The awaited have a list of their own, or a crowd of others would hide them. */
static void aufair_sort(struct aufair_rq *aq, struct task_struct *p)
{
	p->aufair.rescue.awaited = aufair_awaited(p);
	list_move_tail(&p->aufair.scan,
		       p->aufair.rescue.awaited ? &aq->awaited : &aq->others);
}

/*
 * @p has arrived, lost the CPU or got a signal. A newly awaited task goes first,
 * or frequent moves would hide it. But half of each scan is kept for the rest.
 */
void aufair_rescue_notice(struct rq *rq, struct task_struct *p)
{
	struct sched_aufair_rescue *re = &p->aufair.rescue;

	if (list_empty(&p->aufair.scan) && !re->in_user_code &&
	    time_after_eq64(get_jiffies_64(), re->overdue))
		aufair_watch(p);
	if (!list_empty(&p->aufair.scan) && re->awaited)
		return;
	aufair_sort(&rq->aufair, p);
	if (re->awaited && rq->aufair.arrivals++ < AUFAIR_RESCUE_SCAN / 2)
		list_move(&p->aufair.scan, &rq->aufair.awaited);
}

/* Others may often need a lock that @p holds or waits for: allow no delay. */
void aufair_rescue_hurry(struct task_struct *p)
{
	p->aufair.rescue.overdue = get_jiffies_64();
	aufair_watch(p);
}

void aufair_rescue_leave(struct task_struct *p)
{
	list_del_init(&p->aufair.scan);
	aufair_start_clock(p, 0);
	if (task_state_to_char(p) == 'D')
		aufair_rescue_hurry(p);
}

/*
 * Loans. One outlasts sleeps, migrations, boosts and changes of policy.
 */

/*
 * A task dies only once, and that frees memory: it gets its nice's weight. But
 * not in a cgroup, where that would shrink the shares of the other loans.
 */
static bool aufair_dying(struct task_struct *p)
{
	return !aufair_parent(&p->se) &&
	       (fatal_signal_pending(p) || (p->flags & PF_EXITING));
}

/*
 * A loan is spared its first tick if the task has just woken, and so may have
 * got a lock, or if another class pays for each of its beginnings.
 */
static void aufair_begin_loan(struct rq *rq, struct task_struct *p, bool woken)
{
	aufair_leave(rq, p, AUFAIR_RESCUED);
	trace_aufair_rescue(cpu_of(rq), p);
	p->aufair.rescue.lent = true;
	p->aufair.rescue.spared = woken || !aufair_policy(rq->curr->policy);
	p->aufair.rescue.dying = aufair_dying(p);
	p->aufair.rescue.signalled = p->aufair.rescue.in_user_code;${afterSleep}
	aufair_switch_class(rq, p, &fair_sched_class);
}

/* A lock must pass along a line of waiters faster than by one in a tick. */
void aufair_rescue_woken(struct rq *rq, struct task_struct *p)
{
	if (rq->nr_running > 1 && p->aufair.rescue.watched && aufair_stuck(rq, p))
		aufair_begin_loan(rq, p, true);
}

static bool aufair_in_fair_class(struct task_struct *p)
{
	return aufair_policy(p->policy) && p->sched_class == &fair_sched_class;
}

static void aufair_end_loan(struct rq *rq, struct task_struct *p)
{
	p->aufair.rescue.lent = false;
	if (aufair_in_fair_class(p)) {
		trace_aufair_release(cpu_of(rq), p);
		aufair_switch_class(rq, p, &aufair_sched_class);
	} else {
		/* It has another policy by now, or is boosted. */
		p->aufair.state = AUFAIR_OUT;
	}
}

/*
 * A task on loan outranks the AUFAIR tasks that wait, and may never reach user
 * mode: a system call can be endless, and a kernel thread or a virtual CPU
 * stays in the kernel. So where only loans keep the class from the CPU, they
 * give way. But cgroups share by weight, not by their numbers of tasks. So to
 * a task of another, @p gives way only in every fourth period, whose length
 * lets every loan end.
 */
static bool aufair_gives_way(struct rq *rq, struct task_struct *p)
{
	struct aufair_rq *aq = &rq->aufair;
	struct list_head *waiting = list_empty(&aq->others) ? &aq->awaited : &aq->others;

	if (p->aufair.rescue.spared || !aq->nr_running || !aufair_only_idle(rq))
		return false;
	return aufair_parent(&aufair_first(waiting)->se) == aufair_parent(&p->se) ||
	       (jiffies >> fls(rq->nr_running)) % 4 == 0;
}

/*
 * For this tick it then waits one for each ready task, as if all of them were
 * SCHED_IDLE. One that has begun to die comes back too, for its new weight.
 */
static void aufair_loan_tick(struct rq *rq, struct task_struct *p)
{
	struct sched_aufair_rescue *re = &p->aufair.rescue;

	/* Entering a guest clears the flag that this sets. */
	aufair_watch(p);
	if (!re->dying && (aufair_gives_way(rq, p) || aufair_dying(p))) {
		re->overdue = get_jiffies_64() + rq->nr_running;
		aufair_end_loan(rq, p);

		/* If it or its cgroup ran alone, no debt has been noted. */
		aufair_note_debt(&p->se);
	}
	re->spared = false;
}

/* Looks at the first tasks of a list, which rotates. */
static void aufair_scan(struct rq *rq, struct list_head *list, int count)
{
	while (count-- && !list_empty(list)) {
		struct task_struct *p = aufair_first(list);

		aufair_sort(&rq->aufair, p);
		if (aufair_stuck(rq, p))
			aufair_begin_loan(rq, p, false);
	}
}

/* The others are scanned too, since not every request comes with a notice. */
void aufair_rescue_tick(struct rq *rq)
{
	int due = rq->aufair.arrivals + DIV_ROUND_UP(rq->aufair.nr_running, 4);
	int count = min(due, AUFAIR_RESCUE_SCAN);

	if (aufair_in_fair_class(rq->curr))
		aufair_loan_tick(rq, rq->curr);

	/* Loans take time to begin. Leave that to our own ticks, if we have any. */
	if (aufair_policy(rq->curr->policy))
		rq->aufair.last_own_tick = jiffies;
	else if (jiffies - rq->aufair.last_own_tick < AUFAIR_STARVED_TICKS)
		return;

	rq->aufair.arrivals = 0;
	aufair_scan(rq, &rq->aufair.awaited, count);
	aufair_scan(rq, &rq->aufair.others, aufair_policy(rq->curr->policy) ? count : 1);
}

/*
 * The way back to user mode. These two run in the task itself, in any class,
 * with no lock held.
 */

/* What the exit code calls in place of schedule(). */
void __sched aufair_schedule_user(void)
{
	current->aufair.rescue.in_user_code = !aufair_call_unfinished(current);
	schedule();
	current->aufair.rescue.in_user_code = false;
}

/*
 * After a signal, a SCHED_IDLE task runs on in user code until a tick. Charge
 * the task and its cgroups for the shortest tick, so that signals bring it
 * into the kernel no more often. Each visit costs others two switches, and it
 * may lose the CPU there while it holds a lock.
 */
static void aufair_charge_signal(struct sched_entity *se)
{
	for (; se; se = aufair_parent(se))
		se->exec_start -= NSEC_PER_MSEC;
}

/* Called for TIF_NOTIFY_RESUME. A task on loan gets no further than here. */
void aufair_resume_user(void)
{
	struct sched_aufair_rescue *re = &current->aufair.rescue;
	struct rq_flags rf;
	struct rq *rq;

	/* RCU Tasks would wait for a sleep, or for a tick in user code. */
	rcu_note_voluntary_context_switch(current);

	if (!re->watched)
		return;

	/* The exit code delivers one signal in each round, and comes again. */
	if (signal_pending(current)) {
		set_thread_flag(TIF_NOTIFY_RESUME);
		return;
	}

	rq = this_rq_lock_irq(&rf);
	re->watched = false;
	if (re->lent) {
		/* With full preemption, it loses the CPU as it unlocks. */
		re->in_user_code = true;
		update_rq_clock(rq);
		if (re->signalled && aufair_in_fair_class(current))
			aufair_charge_signal(&current->se);
		aufair_end_loan(rq, current);
	}
	rq_unlock_irq(rq, &rf);

	if (re->in_user_code)
		aufair_schedule_user();
}
`;
