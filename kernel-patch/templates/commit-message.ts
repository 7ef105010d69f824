import type {Parameters} from '../parameters.js';
import {text} from './text.js';

export type Message = {subject: string; body: string};

/** Returns the mail header and commit message. The date is fixed so that equal input gives equal bytes. */
export const formatMessage = ({subject, body}: Message, tag = 'PATCH'): string => text`
From: aufair <aufair@localhost.localdomain>
Date: Thu, 1 Jan 2026 00:00:00 +0000
Subject: [${tag}] ${subject}

${body}
Signed-off-by: aufair <aufair@localhost.localdomain>
---
`;

const classMessage = ({policy, slice, weights}: Parameters): Message => ({
	subject: 'sched: Add the AUFAIR scheduling class',
	body: text`
Add SCHED_AUFAIR (policy ${policy}), a class between fair and idle, behind
CONFIG_SCHED_AUFAIR. As with SCHED_IDLE, anyone may enter it, and
leaving it needs privilege.

Ready tasks draw one of ${weights} weights at random and take turns of ${slice}
ticks, lowest weight first. Waiting tasks age, so that each gets a turn.
The queue is a ring of lists with a bitmap, which makes joining, picking
and ageing take constant time.
`,
});

const balancingMessage: Message = {
	subject: 'sched/aufair: Balance tasks between CPUs',
	body: text`
A task stays on the CPU where it entered the class, however busy that
is. Send new and waking tasks to the CPU with the least load, and let
the tick push waiting ones. A task that moves keeps its weight and the
rest of its slice.

The class is to use only time that nobody else wants. So wherever a
higher class counts a CPU's tasks or asks whether it idles, leave the
AUFAIR tasks out. The same count lets the core skip the higher classes
when it switches from one AUFAIR task to the next.
`,
};

const tracingMessage: Message = {
	subject: 'sched/aufair: Add tracepoints and debug output',
	body: text`
The policy is random, so watching the tasks cannot prove a pick right.
Add trace events for every change of a queue, from which a program can
replay each decision.

Show each CPU's queue in the scheduler's debug file, and a task's weight
and the rest of its slice in /proc/PID/sched.
`,
};

const rescueMessage: Message = {
	subject: 'sched/aufair: Rescue tasks that starve in the kernel',
	body: text`
Behind a busy higher class, an AUFAIR task does not run at all. If it
holds a kernel lock, or is to stop or die, others hang with it.

With CONFIG_SCHED_AUFAIR_RESCUE, lend such a task to the fair class, as
a SCHED_IDLE task, until it returns to user mode. Only that class can
enforce a CPU quota, so under one the loan does not end.

Describe the finished class in Documentation/scheduler/.
`,
};

/** The messages of the series, in its order. */
export const seriesMessages = (parameters: Parameters): Message[] => [
	classMessage(parameters),
	balancingMessage,
	tracingMessage,
	rescueMessage,
];

export const wholeMessage = (parameters: Parameters): Message => {
	const {subject, body} = classMessage(parameters);
	const rest = text`
Tasks are balanced between CPUs, and tracepoints show every decision.
CONFIG_SCHED_AUFAIR_RESCUE keeps them from starving inside the kernel.
`;
	return {subject, body: `${body}\n${rest}`};
};

export const starterMessage = ({policy}: Parameters): Message => ({
	subject: 'sched: Add the frame of the AUFAIR scheduling class',
	body: text`
Add SCHED_AUFAIR (policy ${policy}), a class between fair and idle, behind
CONFIG_SCHED_AUFAIR. Its queue and its turns are left to write, and
so are its tests, of which tools/testing/aufair/ has an example.
`,
});
