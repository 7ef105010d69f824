import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The page for Documentation/scheduler/. It reads as plain text and as reStructuredText. */
export const documentationPage = ({policy, slice, weights}: Parameters, debugFile: string): string => text`
AUFAIR: the Almost Universally Fair class
=========================================

CONFIG_SCHED_AUFAIR adds the policy SCHED_AUFAIR (${policy}), which a task enters with
sched_setscheduler() and priority 0. Its class ranks below the fair class.
Fork, exec and permissions work as for SCHED_IDLE: anyone may enter, and
leaving needs privilege. Nice has no effect.

A task that becomes ready draws a weight from 0 to ${weights - 1}, uniformly. The lowest
weight runs next; equal weights run in order of arrival. If that weight was
not 0, the weight of every waiting task drops by one.

A turn lasts for ${slice} ticks of CPU time, or until the task blocks or yields.
The task draws again after the next pick, so another task runs if there is
one. A higher class pauses a turn; a waking AUFAIR task does not. Each CPU has
a queue. Tasks go to the allowed CPU with the least load, and take their weight
and the rest of their slice along.

A busy higher class starves the user code of AUFAIR tasks that cannot move.
Only a real-time waiter boosts the holder of a priority-inheritance futex.

With CONFIG_SCHED_AUFAIR_RESCUE, no task starves inside the kernel. Each ready
task is looked at every 0.2 s. One that waits there, or must stop, freeze or die,
is lent to the fair class as a SCHED_IDLE task until it returns to user mode. It
keeps its policy and its weight. A task under a CPU quota stays on loan.

CPU time is charged to the task's cgroup, whose CPU weight applies only on loan.
Frequency governors that follow the scheduler's utilisation miss its turns.

${debugFile} lists each CPU's waiting tasks by weight.
/proc/PID/sched shows aufair.weight and aufair.ticks_left of a ready task.
The trace events in events/aufair/ describe every change of a queue.
`;
