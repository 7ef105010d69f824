import {text} from '../../templates/text.js';

/** The table has only the starter's operations, so a solution that relies on another one does not compile. */
export const coreStandIn = text`
#include <stand-ins/old.h>

struct sched_class {
	void (*enqueue_task)(struct rq *, struct task_struct *, int, bool);
	void (*dequeue_task)(struct rq *, struct task_struct *, int);
	void (*yield_task)(struct rq *);
	void (*check_preempt_curr)(struct rq *, struct task_struct *, int);
	struct task_struct *(*pick_next_task)(struct rq *);
	void (*put_prev_task)(struct rq *, struct task_struct *);
	void (*task_tick)(struct rq *, struct task_struct *, int);
	void (*switched_from)(struct rq *, struct task_struct *, int);
	const void *next, *set_curr_task, *select_task_rq, *switched_to;
	const void *prio_changed, *get_rr_interval;
};

static const struct sched_class idle_sched_class;

/* Only ->switched_to() calls this, and the check never calls that. */
static inline void check_preempt_curr(struct rq *rq, struct task_struct *p, int flags)
{
}

#define account_group_exec_runtime(p, delta)	do { } while (0)
#define cpuacct_charge(p, delta)		do { } while (0)

#define line_enqueue(rq, p)		aufair_sched_class.enqueue_task(rq, p, 1, false)
#define line_wakeup_preempt(rq, p)	aufair_sched_class.check_preempt_curr(rq, p, 0)
#define line_put_prev(rq, p, next)	aufair_sched_class.put_prev_task(rq, p)

#define line_dequeue(rq, p, blocks) do {				\
	aufair_sched_class.dequeue_task(rq, p, blocks);			\
	if (!blocks)							\
		aufair_sched_class.switched_from(rq, p, 0);		\
} while (0)

/* The last task is put back before every pick, so nothing follows the pick. */
#define line_pick(rq, prev) ({						\
	if (prev)							\
		line_put_prev(rq, prev, NULL);				\
	aufair_sched_class.pick_next_task(rq);				\
})
#define line_switch(rq, prev, next, idle)	do { } while (0)
`;
