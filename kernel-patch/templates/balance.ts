import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** Returns the file that places tasks and balances the CPUs' queues. `move` defines the line's aufair_move(). */
export const balanceSource = ({allowed, nrAllowed, cannotMove}: Spellings, move: string): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * Balancing of AUFAIR tasks. They are only ever pushed, from the tick of the
 * CPU on which they wait. That CPU is busy and so has a tick, while an idle one
 * may have none. The price is up to a tick of idling; the gain is that
 * schedule() never takes a second lock, and costs other classes nothing.
 *
 * All of this runs with interrupts off, so neither the number of tasks nor
 * that of CPUs may set its cost. Each call looks at a few of them, and the
 * next goes on from there.
 */

#define AUFAIR_SCAN_LIMIT	32	/* tasks looked at in one tick */
#define AUFAIR_SURVEY_LIMIT	8	/* CPUs read by a tick or wake-up */
#define AUFAIR_STARVED_TICKS	8	/* lost in a row: expect no gap */
#define AUFAIR_STARVED_LOAD	(1U << 30)

/* Keeps @p, which is ready, out of the balancer's sight while it is pinned. */
static void aufair_update_movable(struct rq *rq, struct task_struct *p)
{
	if (${nrAllowed} == 1)
		list_del_init(&p->aufair.movable);
	else if (list_empty(&p->aufair.movable))
		list_add_tail(&p->aufair.movable, &rq->aufair.movable);
}

#ifdef CONFIG_SMP
${move}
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

/* The CPUs that were found to have a light load. */
struct aufair_survey {
	int count;
	struct aufair_candidate {
		int		cpu;
		unsigned int	load;
	} found[AUFAIR_SURVEY_LIMIT];
};

/*
 * Reads the loads of the CPUs in @allowed that follow @cursor, and keeps those
 * under @below. It stays within the widest scheduling domain of @home, and so
 * honours isolcpus and cpuset partitions.
 */
static void aufair_survey(struct aufair_survey *survey, int home,
			  const struct cpumask *allowed, unsigned int below,
			  int *cursor)
{
	struct sched_domain *sd;
	struct cpumask *span = NULL;
	int i, first = -1;

	survey->count = 0;
	rcu_read_lock();
	for_each_domain(home, sd)
		span = sched_domain_span(sd);

	for (i = 0; span && i < AUFAIR_SURVEY_LIMIT; i++) {
		int cpu = cpumask_next_and(*cursor, span, allowed);
		unsigned int load;

		if (cpu >= nr_cpu_ids)
			cpu = cpumask_first_and(span, allowed);
		if (cpu >= nr_cpu_ids || cpu == first)
			break;
		if (first < 0)
			first = cpu;
		*cursor = cpu;

		load = aufair_load(cpu_rq(cpu));
		if (load < below && cpu_active(cpu)) {
			survey->found[survey->count].cpu = cpu;
			survey->found[survey->count++].load = load;
		}
	}
	rcu_read_unlock();
}

/* The lightest of them in @allowed, if that is under @below; else NULL. */
static struct aufair_candidate *
aufair_lightest(struct aufair_survey *survey, const struct cpumask *allowed,
		unsigned int below)
{
	struct aufair_candidate *c, *best = NULL;

	for (c = survey->found; c < survey->found + survey->count; c++) {
		if (c->load < below && cpumask_test_cpu(c->cpu, allowed)) {
			best = c;
			below = c->load;
		}
	}
	return best;
}

/* For a new or waking task. On a tie, its cache decides. */
static int aufair_select_cpu(struct task_struct *p)
{
	const struct cpumask *allowed = ${allowed};
	struct aufair_candidate *best;
	struct aufair_survey survey;
	unsigned int load = UINT_MAX;
	int prev = task_cpu(p);

	if (cpumask_test_cpu(prev, allowed) && cpu_active(prev))
		load = aufair_load(cpu_rq(prev));
	if (!load)
		return prev;

	aufair_survey(&survey, prev, allowed, load,
		      &this_rq()->aufair.wake_cursor);
	best = aufair_lightest(&survey, allowed, load);
	return best ? best->cpu : prev;
}

/* Where @p would be better off, or NULL. A gap of one would only swap sides. */
static struct aufair_candidate *
aufair_push_target(struct rq *rq, struct task_struct *p,
		   struct aufair_survey *survey)
{
	unsigned int load = aufair_load(rq);

	if (load < 2 || ${cannotMove})
		return NULL;

	/* A paused turn is next in line here. Only an idle CPU beats that. */
	if (p == rq->aufair.turn && load < AUFAIR_STARVED_LOAD)
		load = 2;

	return aufair_lightest(survey, ${allowed}, load - 1);
}

/*
 * The second lock is only tried. That needs no lock order, and the first
 * lock is never dropped, so what we know of @p stays true. If the other CPU
 * holds its lock, the next tick tries again.
 */
static bool aufair_push(struct rq *rq, struct task_struct *p,
			struct aufair_candidate *to)
{
	struct rq *target = cpu_rq(to->cpu);

	if (!raw_spin_trylock(rq_lockp(target)))
		return false;
	aufair_move(rq, p, target);
	to->load = aufair_load(target);
	raw_spin_unlock(rq_lockp(target));
	return true;
}

/*
 * Called on every tick, whatever runs. Interrupts are off, which keeps a CPU
 * that was seen active from getting far on its way offline.
 */
void aufair_balance_tick(struct rq *rq)
{
	struct aufair_rq *aq = &rq->aufair;
	struct aufair_survey survey;
	unsigned int budget, load;

	if (rq->curr == rq->idle || aufair_task(rq->curr))
		aq->lost_ticks = 0;
	else if (aq->lost_ticks < AUFAIR_STARVED_TICKS)
		aq->lost_ticks++;

	load = aufair_load(rq);
	if (load < 2 || list_empty(&aq->movable))
		return;

	/* Here the search takes its time from a higher class, so do half. */
	if (load >= AUFAIR_STARVED_LOAD && (jiffies & 1))
		return;

	aufair_survey(&survey, cpu_of(rq), cpu_active_mask, load - 1,
		      &aq->tick_cursor);
	if (!survey.count)
		return;

	budget = min_t(unsigned int, aq->nr_running, AUFAIR_SCAN_LIMIT);
	while (budget-- && !list_empty(&aq->movable)) {
		struct aufair_candidate *to;
		struct task_struct *p;

		p = list_first_entry(&aq->movable, struct task_struct,
				     aufair.movable);
		list_move_tail(&p->aufair.movable, &aq->movable);

		to = aufair_push_target(rq, p, &survey);
		if (to && !aufair_push(rq, p, to))
			break;
	}
}
#else /* !CONFIG_SMP */
#define aufair_select_cpu(p)	task_cpu(p)

void aufair_balance_tick(struct rq *rq)
{
}
#endif /* CONFIG_SMP */
`;
