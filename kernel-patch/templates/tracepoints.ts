import {text} from './text.js';

/**
 * The contents of include/trace/events/aufair.h. An event's `cpu` names the queue, which is not always that of the CPU
 * that logs the event.
 */
export const tracepoints = text`
/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM aufair

#if !defined(_TRACE_AUFAIR_H) || defined(TRACE_HEADER_MULTI_READ)
#define _TRACE_AUFAIR_H

#include <linux/sched.h>
#include <linux/tracepoint.h>

/*
 * Together these events describe every change of every AUFAIR queue.
 * "cpu" is the queue's CPU, "left" the rest of the slice in microseconds.
 *
 * Any CPU can change any queue, and trace clocks can stand still or differ
 * between CPUs. So a serial number gives the order of the events.
 */
extern atomic_t aufair_trace_serial;

/* A task starts to wait, with a weight that it has just drawn. */
TRACE_EVENT(aufair_join,

	TP_PROTO(struct task_struct *p, int weight),

	TP_ARGS(p, weight),

	TP_STRUCT__entry(
		__field(u32, serial)
		__field(pid_t, pid)
		__field(u16, cpu)
		__field(u16, weight)
		__array(char, comm, TASK_COMM_LEN)
	),

	TP_fast_assign(
		__entry->serial = atomic_inc_return(&aufair_trace_serial);
		__entry->pid = p->pid;
		__entry->cpu = task_cpu(p);
		__entry->weight = weight;
		memcpy(__entry->comm, p->comm, TASK_COMM_LEN);
	),

	TP_printk("cpu=%d pid=%d weight=%d comm=%s", __entry->cpu,
		  __entry->pid, __entry->weight, __entry->comm)
);

DECLARE_EVENT_CLASS(aufair_turn,

	TP_PROTO(struct task_struct *p, int ticks_left),

	TP_ARGS(p, ticks_left),

	TP_STRUCT__entry(
		__field(u32, serial)
		__field(pid_t, pid)
		__field(u16, cpu)
		__field(u16, weight)
		__field(s32, left)
		__field(u16, from)
	),

	TP_fast_assign(
		__entry->serial = atomic_inc_return(&aufair_trace_serial);
		__entry->pid = p->pid;
		__entry->cpu = task_cpu(p);
		__entry->weight = p->aufair.weight;
		__entry->left = jiffies_to_usecs(ticks_left);
		__entry->from = p->aufair.from_cpu;
	),

	TP_printk("cpu=%d pid=%d weight=%d left=%d", __entry->cpu,
		  __entry->pid, __entry->weight, __entry->left)
);

/* A task that has moved waits again, with its old weight. */
DEFINE_EVENT_PRINT(aufair_turn, aufair_migrate,
	TP_PROTO(struct task_struct *p, int ticks_left),
	TP_ARGS(p, ticks_left),
	TP_printk("cpu=%d pid=%d weight=%d from=%d", __entry->cpu,
		  __entry->pid, __entry->weight, __entry->from));

/* A turn begins. */
DEFINE_EVENT(aufair_turn, aufair_pick,
	TP_PROTO(struct task_struct *p, int ticks_left),
	TP_ARGS(p, ticks_left));

/* The task loses the CPU and keeps its turn. */
DEFINE_EVENT(aufair_turn, aufair_pause,
	TP_PROTO(struct task_struct *p, int ticks_left),
	TP_ARGS(p, ticks_left));

/* A paused turn goes on. */
DEFINE_EVENT(aufair_turn, aufair_resume,
	TP_PROTO(struct task_struct *p, int ticks_left),
	TP_ARGS(p, ticks_left));

+4 /* A task is lent to the fair class. */
+4 DEFINE_EVENT(aufair_turn, aufair_rescue,
+4	TP_PROTO(struct task_struct *p, int ticks_left),
+4	TP_ARGS(p, ticks_left));
+4
+4 /* It comes back. */
+4 DEFINE_EVENT(aufair_turn, aufair_release,
+4	TP_PROTO(struct task_struct *p, int ticks_left),
+4	TP_ARGS(p, ticks_left));
+4
DECLARE_EVENT_CLASS(aufair_cause,

	TP_PROTO(struct task_struct *p, int reason, int ticks_left),

	TP_ARGS(p, reason, ticks_left),

	TP_STRUCT__entry(
		__field(u32, serial)
		__field(pid_t, pid)
		__field(u16, cpu)
		__field(u16, reason)
		__field(s32, left)
	),

	TP_fast_assign(
		__entry->serial = atomic_inc_return(&aufair_trace_serial);
		__entry->pid = p->pid;
		__entry->cpu = task_cpu(p);
		__entry->reason = reason;
		__entry->left = jiffies_to_usecs(ticks_left);
	),

	/* The numbers are those of enum aufair_reason. */
	TP_printk("cpu=%d pid=%d reason=%s left=%d", __entry->cpu, __entry->pid,
		  __print_symbolic(__entry->reason, { 0, "expired" },
				   { 1, "yielded" }, { 2, "blocked" },
				   { 3, "switched" }, { 4, "migrated" },
				   { 5, "rescued" }),
		  __entry->left)
);

/* A turn ends. */
DEFINE_EVENT(aufair_cause, aufair_end,
	TP_PROTO(struct task_struct *p, int reason, int ticks_left),
	TP_ARGS(p, reason, ticks_left));

/* A task is no longer ready in this CPU's queue. */
DEFINE_EVENT(aufair_cause, aufair_leave,
	TP_PROTO(struct task_struct *p, int reason, int ticks_left),
	TP_ARGS(p, reason, ticks_left));

#endif /* _TRACE_AUFAIR_H */

/* define_trace.h reads this file again, so it stays outside the guard. */
#include <trace/define_trace.h>
`;
