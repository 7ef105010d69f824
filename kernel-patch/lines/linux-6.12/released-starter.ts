import {releasedStarter} from '../../templates/released-starter.js';
import {text} from '../../templates/text.js';
import {includes} from './class.js';

const operations = text`
static void update_curr_aufair(struct rq *rq)
{
	update_curr_common(rq);
}

static void enqueue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	aufair_note_arrival(rq, p);
	rq->aufair.nr_running++;
	add_nr_running(rq, 1);
}

/* After DEQUEUE_SAVE the task comes back, or switched_from_aufair() follows. */
static bool dequeue_task_aufair(struct rq *rq, struct task_struct *p, int flags)
{
	if (!(flags & DEQUEUE_SAVE))
		aufair_note_leaving(rq, p);
	rq->aufair.nr_running--;
	sub_nr_running(rq, 1);
	return true;
}

/* R7: AUFAIR tasks do not preempt each other. R8 is the core's business. */
static void wakeup_preempt_aufair(struct rq *rq, struct task_struct *p,
				  int flags)
{
}

static struct task_struct *pick_task_aufair(struct rq *rq)
{
	return rq->aufair.nr_running ? aufair_pick(&rq->aufair) : NULL;
}

static void put_prev_task_aufair(struct rq *rq, struct task_struct *p,
				 struct task_struct *next)
{
	update_curr_aufair(rq);
}

static void set_next_task_aufair(struct rq *rq, struct task_struct *p,
				 bool first)
{
	p->se.exec_start = rq_clock_task(rq);
}

#ifdef CONFIG_SMP
/* There is no balancing: a task stays where it was. */
static int select_task_rq_aufair(struct task_struct *p, int cpu, int flags)
{
	return cpu;
}
#endif

static void task_tick_aufair(struct rq *rq, struct task_struct *p, int queued)
{
	update_curr_aufair(rq);
	if (p != rq->aufair.turn || aufair_tick(p))
		resched_curr(rq);
}

static void switched_from_aufair(struct rq *rq, struct task_struct *p)
{
	aufair_note_leaving(rq, p);
}

/* A task that enters while it runs has to wait for a turn like any other. */
static void switched_to_aufair(struct rq *rq, struct task_struct *p)
{
	if (task_current(rq, p))
		resched_curr(rq);
	else if (task_on_rq_queued(p))
		wakeup_preempt(rq, p, 0);
}

static void prio_changed_aufair(struct rq *rq, struct task_struct *p,
				int oldprio)
{
}

DEFINE_SCHED_CLASS(aufair) = {
	.enqueue_task		= enqueue_task_aufair,
	.dequeue_task		= dequeue_task_aufair,
	.yield_task		= yield_task_aufair,
	.wakeup_preempt		= wakeup_preempt_aufair,
	.pick_task		= pick_task_aufair,
	.put_prev_task		= put_prev_task_aufair,
	.set_next_task		= set_next_task_aufair,
#ifdef CONFIG_SMP
	.select_task_rq		= select_task_rq_aufair,
	.set_cpus_allowed	= set_cpus_allowed_common,
#endif
	.task_tick		= task_tick_aufair,
	.switched_from		= switched_from_aufair,
	.switched_to		= switched_to_aufair,
	.prio_changed		= prio_changed_aufair,
	.get_rr_interval	= get_rr_interval_aufair,
	.update_curr		= update_curr_aufair,
};
`;

export const releasedClass = releasedStarter(includes, operations);
