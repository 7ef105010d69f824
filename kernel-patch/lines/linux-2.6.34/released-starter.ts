import {releasedStarter} from '../../templates/released-starter.js';
import {text} from '../../templates/text.js';
import {frame} from './class.js';

const operations = text`
static void aufair_charge(struct rq *rq, struct task_struct *p)
{
	u64 delta = max_t(s64, rq->clock - p->se.exec_start, 0);

	p->se.exec_start = rq->clock;
	p->se.sum_exec_runtime += delta;
	account_group_exec_runtime(p, delta);
	cpuacct_charge(p, delta);
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p,
				int wakeup, bool head)
{
	aufair_note_arrival(rq, p);
	rq->aufair.nr_running++;
}

/*
 * A task that does not sleep comes back, or migrate_task_aufair() or
 * switched_from_aufair() follows.
 */
static void dequeue_task_aufair(struct rq *rq, struct task_struct *p, int sleep)
{
	if (sleep)
		aufair_note_leaving(rq, p);
	rq->aufair.nr_running--;
}

/* R8: a higher class preempts. R7: another AUFAIR task does not. */
static void check_preempt_curr_aufair(struct rq *rq, struct task_struct *p,
				      int flags)
{
	if (!aufair_task(p))
		resched_task(rq->curr);
}

static struct task_struct *pick_next_task_aufair(struct rq *rq)
{
	struct task_struct *p = NULL;

	if (rq->aufair.nr_running)
		p = aufair_pick(&rq->aufair);
	if (p)
		p->se.exec_start = rq->clock;
	return p;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_charge(rq, p);
}

static void set_curr_task_aufair(struct rq *rq)
{
	rq->curr->se.exec_start = rq->clock;
}

#ifdef CONFIG_SMP
/* There is no balancing: a task stays where it was. */
static int select_task_rq_aufair(struct task_struct *p, int sd_flag, int flags)
{
	return task_cpu(p);
}

static void migrate_task_aufair(struct task_struct *p)
{
	aufair_note_leaving(task_rq(p), p);
}
#endif

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	aufair_charge(rq, p);
	if (p != rq->aufair.turn || aufair_tick(p))
		resched_task(p);
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p,
				 int running)
{
	aufair_note_leaving(rq, p);
}

/* A task that enters while it runs has to wait for a turn like any other. */
static void switched_to_aufair(struct rq *rq, struct task_struct *p,
			       int running)
{
	if (running)
		resched_task(rq->curr);
	else
		check_preempt_curr(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				int oldprio, int running)
{
}

const struct sched_class aufair_sched_class = {
	.next			= &idle_sched_class,
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,
	.check_preempt_curr	= check_preempt_curr_aufair,
	.pick_next_task		= pick_next_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_curr_task		= set_curr_task_aufair,
#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_aufair,
#endif
	.task_tick		= task_tick_aufair,
	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,
	.get_rr_interval	= get_rr_interval_aufair,
};
`;

export const releasedClass = releasedStarter(frame.includes, operations);
