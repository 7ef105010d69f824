import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** Returns the file with the class's part of the scheduler's debug output. `more` is the line's own end of it. */
export const debugSource = ({nameWidth}: Spellings, more = ''): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * Debug output of the AUFAIR class. Printing to the console may wake a task, so
 * pids are copied under the lock and printed outside it.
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
	struct aufair_rq *aq = &rq->aufair;
	pid_t pids[AUFAIR_PIDS_SHOWN + 1];
	struct task_struct *p;
	unsigned long flags;
	int i, index, count = 0;

	raw_spin_lock_irqsave(rq_lockp(rq), flags);
	index = (aq->zero + weight) % AUFAIR_NB_WEIGHTS;
	list_for_each_entry(p, &aq->lists[index], aufair.node) {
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
	turn = rq->aufair.turn ? rq->aufair.turn->pid : 0;
	raw_spin_unlock_irqrestore(rq_lockp(rq), flags);

	aufair_print(m, "\naufair_rq[%d]:\n", cpu);
	aufair_print(m, "  .%-30s: %u\n", "aufair_nr_running", rq->aufair.nr_running);
	aufair_print(m, "  .%-30s: %u\n", "zero", rq->aufair.zero);
	aufair_print(m, "  .%-30s: %d\n", "turn", turn);
	for (weight = 0; weight < AUFAIR_NB_WEIGHTS; weight++)
		print_aufair_list(m, rq, weight);
}

/* Like the rest of /proc/PID/sched, this reads without the lock. */
void print_aufair_task(struct seq_file *m, struct task_struct *p)
{
	struct rq *rq = task_rq(p);
	int weight = p->aufair.weight;

	if (!p->aufair.arrived)
		return;
	if (p != rq->aufair.turn)
		weight = aufair_weight_of(p, rq->aufair.zero);

	aufair_print(m, "%-${nameWidth}s:%21d\n", "aufair.weight", weight);
	aufair_print(m, "%-${nameWidth}s:%21d\n", "aufair.ticks_left", aufair_ticks_left(rq, p));
}
${more}`;
