// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays the scheduler core for the solution, behind which it is included. The
 * core_*() macros come from the kernel line, whose sched_class they call.
 */

static struct task_struct check_tasks[CHECK_TASKS];

/* It stands for the idle task, and for any task of a higher class. */
static struct task_struct check_other_tasks[CHECK_CPUS];

const int check_weights = ARRAY_SIZE(check_rqs[0].aufair.lists);

#define CHECK_CALL(function, name, ...) \
	(check_enter(function) ? answer_##name(__VA_ARGS__) : theirs_##name(__VA_ARGS__))

/* The scenario chooses the weights. The solution's draw is tested by itself. */
static int aufair_draw(void)
{
	return check_next_weight();
}

int check_draw(void)
{
	int weight = CHECK_CALL(CHECK_DRAW, draw);

	check_return();
	return weight;
}

static void aufair_add(struct aufair_rq *aq, struct task_struct *p, int weight)
{
	check_note_weight(weight);
	CHECK_CALL(CHECK_ADD, add, aq, p, weight);
	check_return();
}

static void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	CHECK_CALL(CHECK_DEL, del, aq, p);
	check_return();
}

static struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct task_struct *p = CHECK_CALL(CHECK_TAKE_NEXT, take_next, aq);

	check_return();
	return p;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	CHECK_CALL(CHECK_ARRIVE, arrive, aq, p);
	check_return();
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	CHECK_CALL(CHECK_LEAVE, leave, aq, p);
	check_return();
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct task_struct *p = CHECK_CALL(CHECK_PICK, pick, aq);

	check_return();
	return p;
}

static bool aufair_tick(struct task_struct *p)
{
	bool ended = CHECK_CALL(CHECK_TICK, tick, p);

	check_return();
	return ended;
}

void check_init(void)
{
	for (check_cpu = 0; check_cpu < CHECK_CPUS; check_cpu++) {
		this_rq()->cpu = check_cpu;
		this_rq()->curr = &check_other_tasks[check_cpu];
		this_rq()->curr->cpu = check_cpu;
		init_aufair_rq(&this_rq()->aufair);
	}
	check_cpu = 0;
}

static struct rq *check_lock(int cpu)
{
	check_cpu = cpu;
	this_rq()->clock = sched_clock();
	return this_rq();
}

/* The running task, if it is of the class. */
static struct task_struct *check_running(struct rq *rq)
{
	return rq->curr->sched_class ? rq->curr : NULL;
}

static int check_number_of(const struct task_struct *p)
{
	unsigned long offset = (unsigned long)p - (unsigned long)check_tasks;

	if (!p)
		return CHECK_NO_TASK;
	if (offset >= sizeof(check_tasks) || offset % sizeof(*p))
		return CHECK_BAD_TASK;
	return offset / sizeof(*p);
}

static struct task_struct *check_task_on(int cpu, int task)
{
	struct task_struct *p = &check_tasks[task];

	if (!p->pid) {
		p->pid = task + 1;
		p->comm[0] = 'A' + task % 26;
		p->policy = SCHED_AUFAIR;
		p->sched_class = &aufair_sched_class;
		init_aufair_task(p);
	}
	p->cpu = cpu;
	return p;
}

void check_enqueue(int cpu, int task)
{
	struct task_struct *p = check_task_on(cpu, task);
	struct rq *rq = check_lock(cpu);

	core_enqueue(rq, p);
	p->on_rq = 1;
	if (check_running(rq))
		core_wakeup_preempt(rq, p);
}

void check_dequeue(int cpu, int task, bool blocks)
{
	struct rq *rq = check_lock(cpu);

	check_tasks[task].on_rq = 0;
	core_dequeue(rq, &check_tasks[task], blocks);
}

void check_tick(int cpu)
{
	struct rq *rq = check_lock(cpu);

	aufair_sched_class.task_tick(rq, rq->curr, 0);
}

void check_yield(int cpu)
{
	aufair_sched_class.yield_task(check_lock(cpu));
}

void check_preempt(int cpu)
{
	struct rq *rq = check_lock(cpu);

	if (check_running(rq))
		core_put_prev(rq, rq->curr, &check_other_tasks[cpu]);
	rq->curr = &check_other_tasks[cpu];
}

int check_pick(int cpu)
{
	struct rq *rq = check_lock(cpu);
	struct task_struct *prev = check_running(rq);
	struct task_struct *next = core_pick(rq, prev);
	int task = check_number_of(next);

	if (task != CHECK_BAD_TASK) {
		core_switch(rq, prev, next, &check_other_tasks[cpu]);
		rq->curr = next ?: &check_other_tasks[cpu];
	}
	return task;
}

#include "read-queue.c"
