// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays the scheduler core for the solution, behind which it is included. The
 * line_*() macros come from the kernel line, whose sched_class they call.
 */

static struct task_struct stand_in_tasks[STAND_IN_TASKS];

/* It stands for the idle task, and for any task of a higher class. */
static struct task_struct stand_in_others[STAND_IN_CPUS];

STAND_IN_PLAIN void solution_on_boot(void)
{
	for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++) {
		struct rq *rq = cpu_rq(cpu);

		rq->cpu = cpu;
		rq->curr = &stand_in_others[cpu];
		rq->curr->cpu = cpu;
		init_aufair_rq(&rq->aufair);
	}
}

/* The class runs only with the lock held, so it is never released. */
STAND_IN_PLAIN static struct rq *stand_in_locked(int cpu)
{
	struct rq *rq = cpu_rq(cpu);

	rq->lock.held = true;
	rq->clock = sched_clock();
	return rq;
}

/* The running task, if it is of the class. */
STAND_IN_PLAIN static struct task_struct *stand_in_running(struct rq *rq)
{
	return rq->curr->sched_class ? rq->curr : NULL;
}

STAND_IN_PLAIN int solution_number_of(const struct task_struct *p)
{
	unsigned long offset = (unsigned long)p - (unsigned long)stand_in_tasks;

	if (!p)
		return STAND_IN_NO_TASK;
	if (offset >= sizeof(stand_in_tasks) || offset % sizeof(*p))
		return STAND_IN_BAD_TASK;
	return offset / sizeof(*p);
}

STAND_IN_PLAIN void solution_on_wake(int cpu, int task)
{
	struct task_struct *p = &stand_in_tasks[task];
	struct rq *rq = stand_in_locked(cpu);

	if (!p->pid) {
		p->pid = task + 1;
		p->comm[0] = 'A' + task % 26;
		p->policy = SCHED_AUFAIR;
		p->sched_class = &aufair_sched_class;
		init_aufair_task(p);
	}
	p->cpu = cpu;

	line_enqueue(rq, p);
	p->on_rq = 1;
	if (stand_in_running(rq))
		line_wakeup_preempt(rq, p);
}

STAND_IN_PLAIN void solution_on_leave(int cpu, int task, bool blocks)
{
	struct rq *rq = stand_in_locked(cpu);

	stand_in_tasks[task].on_rq = 0;
	line_dequeue(rq, &stand_in_tasks[task], blocks);
}

STAND_IN_PLAIN void solution_on_tick(int cpu)
{
	struct rq *rq = stand_in_locked(cpu);

	aufair_sched_class.task_tick(rq, rq->curr, 0);
}

STAND_IN_PLAIN void solution_on_yield(int cpu)
{
	aufair_sched_class.yield_task(stand_in_locked(cpu));
}

STAND_IN_PLAIN void solution_on_preempt(int cpu)
{
	struct rq *rq = stand_in_locked(cpu);

	if (stand_in_running(rq))
		line_put_prev(rq, rq->curr, &stand_in_others[cpu]);
	rq->curr = &stand_in_others[cpu];
}

STAND_IN_PLAIN int solution_on_schedule(int cpu)
{
	struct rq *rq = stand_in_locked(cpu);
	struct task_struct *prev = stand_in_running(rq);
	struct task_struct *next = line_pick(rq, prev);
	int task = solution_number_of(next);

	if (task != STAND_IN_BAD_TASK) {
		line_switch(rq, prev, next, &stand_in_others[cpu]);
		rq->curr = next ?: &stand_in_others[cpu];
	}
	return task;
}
