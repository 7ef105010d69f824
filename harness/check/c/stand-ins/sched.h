/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stand-ins for tasks and run queues. They have only the fields that the check
 * keeps up to date, so code that needs others does not compile. The starter's
 * two headers come before this one.
 */
#ifndef STAND_INS_SCHED_H
#define STAND_INS_SCHED_H

#define SCHED_AUFAIR	8

struct task_struct {
	struct {
		u64	exec_start;
		u64	sum_exec_runtime;
	} se;
	const struct sched_class	*sched_class;
	unsigned int			policy;
	int				on_rq;
	int				cpu;
	pid_t				pid;
	char				comm[16];
	struct sched_aufair_entity	aufair;
};

struct rq {
	unsigned int		nr_running;
	int			cpu;
	u64			clock;
	struct task_struct	*curr;
	struct aufair_rq	aufair;
};

static struct rq check_rqs[CHECK_CPUS];

#define cpu_rq(cpu)		(&check_rqs[cpu])
#define this_rq()		cpu_rq(check_cpu)
#define current			(this_rq()->curr)
#define cpu_of(rq)		((rq)->cpu)
#define task_cpu(p)		((p)->cpu)
#define task_rq(p)		cpu_rq(task_cpu(p))
#define task_pid_nr(p)		((p)->pid)
#define task_current(rq, p)	((rq)->curr == (p))
#define task_on_rq_queued(p)	((p)->on_rq)
#define rq_clock(rq)		((rq)->clock)
#define rq_clock_task(rq)	((rq)->clock)
#define add_nr_running(rq, n)	((rq)->nr_running += (n))
#define sub_nr_running(rq, n)	((rq)->nr_running -= (n))

#define resched_curr(rq)	check_resched(cpu_of(rq))
#define resched_task(p)		check_resched(task_cpu(p))

#define schedstat_inc(...)		do { } while (0)
#define schedstat_add(...)		do { } while (0)
#define lockdep_assert_rq_held(rq)	do { } while (0)
#define lockdep_assert_irqs_disabled()	do { } while (0)

#endif
