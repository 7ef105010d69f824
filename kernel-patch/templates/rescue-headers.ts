import {text} from './text.js';

/** The rescue's part of the public header: its state in each task, and what the way to user mode calls. */
export const rescueEntity = text`
#ifdef CONFIG_SCHED_AUFAIR_RESCUE

struct sched_aufair_rescue {
	struct list_head	node;		/* in ready or in stuck */
	u64			overdue;	/* in jiffies, while watched */
	u64			next_ration;	/* in jiffies, while rationed */
	u64			spent;		/* since it ran user code */
	bool			watched;	/* seen in the kernel */
	bool			in_user_code;	/* lost the CPU there */
};

asmlinkage void aufair_schedule_user(void);
void aufair_resume_user(void);

#else /* !CONFIG_SCHED_AUFAIR_RESCUE */

#define aufair_schedule_user()	schedule()
#define aufair_resume_user()	do { } while (0)

#endif /* CONFIG_SCHED_AUFAIR_RESCUE */
`;

/** Its part of the scheduler's private header: its state on each CPU, and what the class and the core call. */
export const rescueRunqueue = text`
#ifdef CONFIG_SCHED_AUFAIR_RESCUE

/* Each ready task is in one of the two lists. */
struct aufair_rescue_rq {
	struct task_struct	*curr;		/* runs out of turn */
	bool			due;		/* the next pick may rescue */
	struct list_head	ready;
	struct list_head	stuck;
	u64			start;		/* of curr's run */
	u64			rest_until;
	u64			next_ration;	/* in jiffies */
};

void init_aufair_rescue_rq(struct aufair_rescue_rq *rr);
void init_aufair_rescue_task(struct task_struct *p);
void aufair_rescue_arrive(struct rq *rq, struct task_struct *p);
void aufair_rescue_leave(struct rq *rq, struct task_struct *p);
void aufair_rescue_tick(struct rq *rq);
struct task_struct *aufair_rescue_pick(struct rq *rq, bool unopposed);
void aufair_rescue_end(struct rq *rq);

#define aufair_rescued(rq, p)	((rq)->aufair.rescue.curr == (p))
#define aufair_rescuing(rq) \
	unlikely((rq)->aufair.rescue.curr || (rq)->aufair.rescue.due)

#else /* !CONFIG_SCHED_AUFAIR_RESCUE */

#define init_aufair_rescue_rq(rr) \
	printk_once(KERN_NOTICE "AUFAIR: no rescue, tasks can starve in the kernel\n")
#define init_aufair_rescue_task(p)	do { } while (0)
#define aufair_rescue_arrive(rq, p)	do { } while (0)
#define aufair_rescue_leave(rq, p)	do { } while (0)
#define aufair_rescue_tick(rq)		do { } while (0)
#define aufair_rescue_end(rq)		do { } while (0)

#define aufair_rescued(rq, p)	0
#define aufair_rescuing(rq)	0

#endif /* CONFIG_SCHED_AUFAIR_RESCUE */
`;
