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
	union {
		raw_spinlock_t	lock, __lock;
	};
	unsigned int		nr_running;
	int			cpu;
	u64			clock;
	struct task_struct	*curr;
	struct aufair_rq	aufair;
};

static struct rq stand_in_rqs[STAND_IN_CPUS];

#define cpu_rq(cpu)		(&stand_in_rqs[cpu])
#define this_rq()		cpu_rq(stand_in_this_cpu("this_rq()"))
#define current			(cpu_rq(stand_in_this_cpu("current"))->curr)
#define cpu_of(rq)		((rq)->cpu)
#define task_cpu(p)		((p)->cpu)
#define task_rq(p)		cpu_rq(task_cpu(p))
#define task_pid_nr(p)		((p)->pid)
#define task_current(rq, p)	((rq)->curr == (p))

#define task_rq_lock(p, flags)		((void)(flags), raw_spin_lock(&task_rq(p)->lock), task_rq(p))
#define task_rq_unlock(rq, ...)		raw_spin_unlock(&(rq)->lock)

#define schedstat_inc(...)		do { } while (0)
#define schedstat_add(...)		do { } while (0)

#endif
