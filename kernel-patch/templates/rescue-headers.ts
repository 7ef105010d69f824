import {text} from './text.js';

/** The rescue's state in each task. */
export const rescueEntity = text`
struct sched_aufair_rescue {
	u64			overdue;	/* in jiffies, while watched */
	bool			awaited;	/* is in aufair_rq.awaited */
	bool			watched;	/* seen in the kernel */
	bool			in_user_code;	/* lost the CPU there */
	bool			lent;		/* to the fair class */
	bool			spared;		/* will not give way at its next tick */
	bool			dying;		/* was, when it was lent */
	bool			signalled;	/* lent out of user code */
};
`;

/** What the way to user mode calls. */
export const rescueExits = text`
#ifdef CONFIG_SCHED_AUFAIR_RESCUE
void aufair_schedule_user(void);
void aufair_resume_user(void);
#else
#define aufair_schedule_user()	schedule()
#define aufair_resume_user()	do { } while (0)
#endif
`;

/** The rescue's part of the scheduler's private header: the functions that the class and the core call. */
export const rescueRunqueue = text`
#ifdef CONFIG_SCHED_AUFAIR_RESCUE

/* A task is stuck if it has not got out of the kernel in this many ticks. */
#define AUFAIR_RESCUE_DELAY	(HZ / 5)

void aufair_rescue_notice(struct rq *rq, struct task_struct *p);
void aufair_rescue_woken(struct rq *rq, struct task_struct *p);
void aufair_rescue_hurry(struct task_struct *p);
void aufair_rescue_leave(struct task_struct *p);
void aufair_rescue_tick(struct rq *rq);

/* Whether the fair class is to treat @p as SCHED_IDLE, when it has it. */
#define aufair_as_idle(p) \
	(aufair_used() && aufair_policy((p)->policy) && !(p)->aufair.rescue.dying)

/* The ticks since @p left its queue or got stuck. A visitor has just left the class. */
#define aufair_clock(p)	(get_jiffies_64() + AUFAIR_RESCUE_DELAY - (p)->aufair.rescue.overdue)
#define aufair_visitor(p) \
	(aufair_used() && !task_has_idle_policy(p) && (p)->aufair.slice_end && \
	 aufair_clock(p) < AUFAIR_STARVED_TICKS)

/* Whether @p stays in the fair class when the core chooses @class for it. */
#define aufair_keeps_loan(p, class) \
	((class) == &aufair_sched_class && (p)->aufair.rescue.lent)

#else /* !CONFIG_SCHED_AUFAIR_RESCUE */

#define aufair_rescue_notice(rq, p)	do { } while (0)
#define aufair_rescue_woken(rq, p)	do { } while (0)
#define aufair_rescue_hurry(p)		do { } while (0)
#define aufair_rescue_leave(p)		do { } while (0)
#define aufair_rescue_tick(rq)		do { } while (0)
#define aufair_as_idle(p)		0
#define aufair_keeps_loan(p, class)	0

#endif /* CONFIG_SCHED_AUFAIR_RESCUE */
`;
