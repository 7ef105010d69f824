import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The page for Documentation/scheduler/. It reads as plain text and as reStructuredText. */
export const manual = ({policy, slice, weights}: Parameters, debugFile: string): string => text`
===========================================
AUFAIR: the Almost Universally Fair class
===========================================

CONFIG_SCHED_AUFAIR adds the policy SCHED_AUFAIR (${policy}). Its class ranks below
the fair class and above the idle task. A task enters it like this::

	struct sched_param param = { .sched_priority = 0 };

	sched_setscheduler(0, ${policy}, &param);

Fork, exec and permissions work as for SCHED_BATCH. Nice has no effect.

Rules
=====

A task that becomes ready draws a weight from 0 to ${weights - 1}, uniformly. The lowest
weight runs next; equal weights run in order of arrival. If that weight was
not 0, the weight of every waiting task drops by one.

A turn lasts for ${slice} ticks of CPU time, or until the task blocks or yields.
The task draws again after the next pick, so another task runs if there is
one. A higher class pauses a turn; a waking AUFAIR task does not.

Each CPU keeps a ring of ${weights} lists and the index of the list that stands for
weight 0. Ageing moves that index and touches no task.

Several CPUs
============

New and waking tasks go to the allowed CPU with the least load. On each tick,
a CPU pushes waiting tasks to CPUs that have at least two fewer, and away from
itself if higher classes took its last 8 ticks. It looks at no more than 32
tasks per tick, and never at pinned ones. A migrated task keeps its weight
and the rest of its slice.

Limits
======

A busy higher class starves AUFAIR tasks that cannot move. Such a task cannot
act on SIGKILL, be frozen, or release a kernel lock until it gets a CPU again.
Moving it to SCHED_OTHER frees it. A real-time waiter boosts the holder of a
priority-inheritance lock; a SCHED_OTHER waiter does not.

CPU time is charged to the task's cgroup, but cgroup CPU weights and quotas do
not apply. Frequency governors that follow the scheduler's utilisation do not
see AUFAIR tasks.

Watching it
===========

${debugFile} lists each CPU's waiting tasks by weight.
/proc/PID/sched shows aufair.weight and aufair.ticks_left of a ready task.
The trace events in events/aufair/ describe every change of a queue.
`;
