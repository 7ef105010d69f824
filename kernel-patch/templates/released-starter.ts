import {starterSource} from './starter.js';
import {text} from './text.js';

/**
 * Returns the class's file of starter 1, which had the operations at its end. No tree gets it any more, but stored
 * hand-ins are patches to it, so a test pins its bytes. That starter's headers are today's.
 */
export const releasedStarter = (includes: string, operations: string): string =>
	starterSource({includes, table: `${sharedOperations}\n${operations}`});

const sharedOperations = text`
void init_aufair_rq(struct aufair_rq *aq)
{
	int i;

	for (i = 0; i < AUFAIR_NB_WEIGHTS; i++)
		INIT_LIST_HEAD(&aq->lists[i]);
}

/*
 * The core also dequeues and enqueues a task to change its nice value or its
 * affinity. These two keep that from looking like a new arrival.
 */
static void aufair_note_arrival(struct rq *rq, struct task_struct *p)
{
	if (!p->aufair.arrived)
		aufair_arrive(&rq->aufair, p);
	p->aufair.arrived = true;
}

static void aufair_note_leaving(struct rq *rq, struct task_struct *p)
{
	if (p->aufair.arrived)
		aufair_leave(&rq->aufair, p);
	p->aufair.arrived = false;
}

/* sched_yield() gives up the rest of the slice. */
static void yield_task_aufair(struct rq *rq)
{
	if (rq->curr == rq->aufair.turn)
		rq->curr->aufair.ticks_left = 0;
}

static unsigned int get_rr_interval_aufair(struct rq *rq, struct task_struct *p)
{
	return AUFAIR_SLICE_TICKS;
}
`;
