import {text} from '../../templates/text.js';

type Differences = {
	/** The parameters of ->pick_task(), and the arguments that the core passes to it. */
	pickParameters: string;
	pickArguments: string;
};

/** The table has only the starter's operations, so a solution that relies on another one does not compile. */
export const coreStandInWith = ({pickParameters, pickArguments}: Differences): string => text`
#include <stand-ins/recent.h>

#pragma GCC diagnostic error "-Wreturn-type"

#define ENQUEUE_WAKEUP	1
#define ENQUEUE_RESTORE	2
#define DEQUEUE_SLEEP	1
#define DEQUEUE_SAVE	2

enum snt_e { SNT_NORMAL, SNT_PICK, SNT_REPICK };

/* The last parameter is a bool in some releases, and an enum snt_e in others. */
typedef void set_next_task_t(struct rq *, struct task_struct *, int);

struct sched_class {
	void (*enqueue_task)(struct rq *, struct task_struct *, int);
	bool (*dequeue_task)(struct rq *, struct task_struct *, int);
	void (*yield_task)(struct rq *);
	void (*wakeup_preempt)(struct rq *, struct task_struct *, int);
	struct task_struct *(*pick_task)(${pickParameters});
	void (*put_prev_task)(struct rq *, struct task_struct *, struct task_struct *);
	void *set_next_task;
	void (*task_tick)(struct rq *, struct task_struct *, int);
	void *select_task_rq, *set_cpus_allowed, *switched_from, *switched_to;
	void *prio_changed, *get_rr_interval, *update_curr;
};

#define DEFINE_SCHED_CLASS(name)	const struct sched_class name##_sched_class
#define set_cpus_allowed_common		NULL

/* Only ->switched_to() calls this, and the check never calls that. */
static inline void wakeup_preempt(struct rq *rq, struct task_struct *p, int flags)
{
}

static inline s64 update_curr_common(struct rq *rq)
{
	s64 delta = rq->clock - rq->curr->se.exec_start;

	rq->curr->se.exec_start = rq->clock;
	rq->curr->se.sum_exec_runtime += delta;
	return delta;
}

#define line_enqueue(rq, p)		aufair_sched_class.enqueue_task(rq, p, ENQUEUE_WAKEUP)
#define line_dequeue(rq, p, blocks)	aufair_sched_class.dequeue_task(rq, p, blocks ? DEQUEUE_SLEEP : 0)
#define line_wakeup_preempt(rq, p)	aufair_sched_class.wakeup_preempt(rq, p, 0)
#define line_put_prev(rq, p, next)	aufair_sched_class.put_prev_task(rq, p, next)
#define line_pick(rq, prev)		aufair_sched_class.pick_task(${pickArguments})

/* The last task is put back after the pick, and only if another one follows. */
#define line_switch(rq, prev, next, idle) do {				\
	if (prev && prev != next)					\
		line_put_prev(rq, prev, next ?: idle);			\
	if (next && next != prev)					\
		((set_next_task_t *)aufair_sched_class.set_next_task)(rq, next, 1); \
} while (0)
`;
