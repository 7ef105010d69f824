import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** The class's part of the scheduler's debug files. */
export const debug = ({nameWidth}: Spellings): string => text`
/*
 * Debug output. Printing to the console may wake a task, so pids are
 * copied under the lock and printed outside it.
 */

#define AUFAIR_PIDS_SHOWN	16

/* Without a file, the caller is SysRq. */
#define aufair_print(m, args...)		\
do {						\
	if (m)					\
		seq_printf(m, args);		\
	else					\
		printk(KERN_CONT args);		\
} while (0)

static void print_aufair_list(struct seq_file *m, struct rq *rq, int weight)
{
	struct aufair_queue *q = &rq->aufair.queue;
	pid_t pids[AUFAIR_PIDS_SHOWN + 1];
	struct task_struct *p;
	unsigned long flags;
	int i, count = 0;

	raw_spin_lock_irqsave(rq_lockp(rq), flags);
	list_for_each_entry(p, &q->lists[aufair_index_of(q, weight)], aufair.node) {
		pids[count++] = p->pid;
		if (count > AUFAIR_PIDS_SHOWN)
			break;
	}
	raw_spin_unlock_irqrestore(rq_lockp(rq), flags);

	if (!count)
		return;
	aufair_print(m, "  .weight %-23d:", weight);
	for (i = 0; i < min(count, AUFAIR_PIDS_SHOWN); i++)
		aufair_print(m, " %d", pids[i]);
	aufair_print(m, "%s\n", count > AUFAIR_PIDS_SHOWN ? " ..." : "");
}

void print_aufair_rq(struct seq_file *m, int cpu)
{
	struct rq *rq = cpu_rq(cpu);
	unsigned long flags;
	pid_t turn;
	int weight;

	raw_spin_lock_irqsave(rq_lockp(rq), flags);
	turn = rq->aufair.curr ? rq->aufair.curr->pid : 0;
	raw_spin_unlock_irqrestore(rq_lockp(rq), flags);

	aufair_print(m, "\naufair_rq[%d]:\n", cpu);
	aufair_print(m, "  .%-30s: %u\n", "aufair_nr_running", rq->aufair.nr_running);
	aufair_print(m, "  .%-30s: %u\n", "zero", rq->aufair.queue.zero);
	aufair_print(m, "  .%-30s: %d\n", "turn", turn);
	for (weight = 0; weight < AUFAIR_NB_WEIGHTS; weight++)
		print_aufair_list(m, rq, weight);
}

/* Like the rest of /proc/PID/sched, this reads without the lock. */
void print_aufair_task(struct seq_file *m, struct task_struct *p)
{
	unsigned int weight = p->aufair.weight;
	s64 left = max_t(s64, aufair_slice_left(p), 0);

	if (!aufair_task(p) || p->aufair.state == AUFAIR_OUT)
		return;
	if (p->aufair.state == AUFAIR_WAITING)
		weight = aufair_weight_of(&task_rq(p)->aufair.queue,
					  p->aufair.index);

	aufair_print(m, "%-${nameWidth}s:%21u\n", "aufair.weight", weight);
	aufair_print(m, "%-${nameWidth}s:%21lld\n", "aufair.ticks_left",
		     (long long)div_s64(left + TICK_NSEC / 2, TICK_NSEC));
}
`;
