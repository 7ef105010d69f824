/** The C that the shared templates need from 6.12 and later lines. */
import type {Spellings} from '../../templates/spellings.js';
import {text} from '../../templates/text.js';

export const spellings: Spellings = {
	stem: 'aufair',
	readOnce: 'READ_ONCE',
	used: text`
+2 /* Until a task asks for the policy, the hooks cost other classes nothing. */
+2 DECLARE_STATIC_KEY_FALSE(aufair_used_key);
+2
+2 #define aufair_used()		static_branch_unlikely(&aufair_used_key)`,
	allowed: 'p->cpus_ptr',
	nrAllowed: 'p->nr_cpus_allowed',
	cannotMove: 'task_on_cpu(rq, p) || is_migration_disabled(p)',
	nameWidth: 45,
};

export const move = text`
/* Both run queues are locked, and the tick has updated the clock of @rq. */
static void aufair_move(struct rq *rq, struct task_struct *p, struct rq *target)
{
	struct rq_flags rf;

	rq_pin_lock(target, &rf);
	deactivate_task(rq, p, DEQUEUE_NOCLOCK);
	set_task_cpu(p, cpu_of(target));
	activate_task(target, p, 0);
	wakeup_preempt(target, p, 0);
	rq_unpin_lock(target, &rf);
}
`;

export const reseed = text`

/*
 * Copies of one virtual machine would all draw the same weights. A write to
 * /sys/module/aufair/parameters/reseed parts them. It may cross with a draw,
 * but any mix of old and new words is a good state.
 */
static int aufair_reseed(const char *value, const struct kernel_param *param)
{
	prandom_seed_full_state(&aufair_rnd_state);
	return 0;
}
module_param_call(reseed, aufair_reseed, NULL, NULL, 0200);
`;

/** `switchClass` is the body of aufair_switch_class(). */
export const rescuePrimitivesWith = (switchClass: string): string => text`
#include <linux/freezer.h>
#include <linux/sched/debug.h>
#include <linux/task_work.h>
#include <asm/syscall.h>

/* A system call can leave work for its way out, such as closing a file. */
#define aufair_call_unfinished(p) \
	(task_work_pending(p) && syscall_get_nr(p, task_pt_regs(p)) >= 0)

/* These count as a pending signal, but are in no set of signals. */
#define aufair_other_request(p) \
	(test_tsk_thread_flag(p, TIF_NOTIFY_SIGNAL) || \
	 ((p)->jobctl & (JOBCTL_PENDING_MASK | JOBCTL_TRAP_FREEZE)))

/* The steps of sched_setscheduler(), for a task that is ready. */
static void aufair_switch_class(struct rq *rq, struct task_struct *p,
				const struct sched_class *class)
{
${switchClass}}
`;

export const switchClass = text`
	const struct sched_class *prev_class = p->sched_class;
	bool running = task_current(rq, p);

	dequeue_task(rq, p, DEQUEUE_SAVE | DEQUEUE_NOCLOCK);
	if (running)
		put_prev_task(rq, p);
	p->sched_class = class;
	enqueue_task(rq, p, ENQUEUE_RESTORE | ENQUEUE_NOCLOCK);
	if (running)
		set_next_task(rq, p);
	check_class_changed(rq, p, prev_class, p->prio);
`;
