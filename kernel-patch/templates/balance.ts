import {text} from './text.js';

/** Placement and load balancing. */
export const balance = text`
#ifdef CONFIG_SMP
/*
 * Balancing. Tasks are only ever pushed, from the tick of the CPU on which
 * they wait. That CPU is busy and so has a tick, while an idle one may have
 * none. The price is up to a tick of idling; the gain is that schedule()
 * never takes a second lock, and costs other classes nothing.
 */

#define AUFAIR_SCAN_LIMIT	32	/* tasks looked at in one tick */
#define AUFAIR_STARVED_TICKS	8	/* lost in a row: move away */
#define AUFAIR_STARVED_LOAD	(1U << 30)

/*
 * What stands between a task and this CPU. Higher classes count as one
 * task, since they mostly pass, until they have kept the CPU for a while.
 * Other CPUs read this without the lock: a stale value costs a poor choice,
 * which a later tick corrects.
 */
static unsigned int aufair_load(struct rq *rq)
{
	unsigned int load = aufair_nr_running(rq);

	if (!nr_above_aufair(rq))
		return load;
	if (rq->aufair.lost_ticks < AUFAIR_STARVED_TICKS)
		return load + 1;
	return load + AUFAIR_STARVED_LOAD;
}

/*
 * The active CPU in @allowed with the least load, if that is under @below;
 * else -1. It stays within the widest scheduling domain of @cpu, and so
 * honours isolcpus and cpuset partitions.
 */
static int aufair_lightest_cpu(int cpu, const struct cpumask *allowed,
			       unsigned int below)
{
	struct sched_domain *sd, *widest = NULL;
	int i, best = -1;

	rcu_read_lock();
	for_each_domain(cpu, sd)
		widest = sd;
	if (!widest)
		goto out;

	for_each_cpu_and(i, sched_domain_span(widest), allowed) {
		unsigned int load = aufair_load(cpu_rq(i));

		if (load >= below || !cpu_active(i))
			continue;
		best = i;
		below = load;
		if (!load)
			break;
	}
out:
	rcu_read_unlock();
	return best;
}

/* For a new or waking task. On a tie, its cache decides. */
static int aufair_select_cpu(struct task_struct *p)
{
	int best, prev = task_cpu(p);
	unsigned int load = UINT_MAX;

	if (cpumask_test_cpu(prev, aufair_allowed(p)) && cpu_active(prev))
		load = aufair_load(cpu_rq(prev));
	if (!load)
		return prev;

	best = aufair_lightest_cpu(prev, aufair_allowed(p), load);
	return best < 0 ? prev : best;
}

/* Where @p would be better off, or -1. A gap of one would only swap sides. */
static int aufair_push_target(struct rq *rq, struct task_struct *p)
{
	unsigned int load = aufair_load(rq);

	if (load < 2 || !aufair_can_move(rq, p))
		return -1;

	/* A paused turn is next in line here. Only an idle CPU beats that. */
	if (p == rq->aufair.curr && load < AUFAIR_STARVED_LOAD)
		load = 2;

	return aufair_lightest_cpu(cpu_of(rq), aufair_allowed(p), load - 1);
}

/*
 * The second lock is only tried. That needs no lock order, and the first
 * lock is never dropped, so what we know of @p stays true. If the other CPU
 * holds its lock, the next tick tries again.
 */
static bool aufair_push(struct rq *rq, struct task_struct *p, int cpu)
{
	struct rq *target = cpu_rq(cpu);

	if (!raw_spin_trylock(aufair_rq_lock(target)))
		return false;
	aufair_move(rq, p, target);
	raw_spin_unlock(aufair_rq_lock(target));
	return true;
}

/*
 * Called on every tick, whatever runs, with interrupts off and no lock held.
 * Interrupts being off also keeps a CPU that was seen active from getting
 * far on its way offline.
 */
void aufair_balance_tick(struct rq *rq)
{
	struct aufair_rq *aq = &rq->aufair;
	unsigned int load, budget;

	/* Only this CPU writes lost_ticks. */
	if (aufair_task(current) || current == rq->idle)
		aq->lost_ticks = 0;
	else if (aq->lost_ticks < AUFAIR_STARVED_TICKS)
		aq->lost_ticks++;

	if (list_empty(&aq->movable))
		return;

	/* Here the search takes its time from a higher class, so do half. */
	load = aufair_load(rq);
	if (load >= AUFAIR_STARVED_LOAD && (jiffies & 1))
		return;
	if (load < 2 ||
	    aufair_lightest_cpu(cpu_of(rq), cpu_active_mask, load - 1) < 0)
		return;

	raw_spin_lock(aufair_rq_lock(rq));
	budget = min_t(unsigned int, aq->nr_running, AUFAIR_SCAN_LIMIT);
	while (budget-- && !list_empty(&aq->movable)) {
		struct task_struct *p;
		int cpu;

		/* Rotate, so that the next tick goes on where this one stops. */
		p = list_first_entry(&aq->movable, struct task_struct,
				     aufair.movable);
		list_move_tail(&p->aufair.movable, &aq->movable);

		cpu = aufair_push_target(rq, p);
		if (cpu >= 0 && !aufair_push(rq, p, cpu))
			break;
	}
	raw_spin_unlock(aufair_rq_lock(rq));
}
#endif /* CONFIG_SMP */
`;
