import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The mail header and commit message. The date is fixed so that equal input gives equal bytes. */
export const commitMessage = ({policy, slice, weights}: Parameters): string => text`
From: aufair <aufair@localhost.localdomain>
Date: Thu, 1 Jan 2026 00:00:00 +0000
Subject: [PATCH] sched: Add the AUFAIR scheduling class

Add SCHED_AUFAIR (policy ${policy}), a class between fair and idle, behind
CONFIG_SCHED_AUFAIR.

Ready tasks draw one of ${weights} weights at random and take turns of ${slice}
ticks, lowest weight first. Waiting tasks age, so that each gets a turn.
The queue is a ring of lists with a bitmap, which makes joining, picking
and ageing take constant time.

CONFIG_SCHED_AUFAIR_RESCUE keeps them from starving inside the kernel.

Signed-off-by: aufair <aufair@localhost.localdomain>
---
`;

export const starterMessage = ({policy}: Parameters): string => text`
From: aufair <aufair@localhost.localdomain>
Date: Thu, 1 Jan 2026 00:00:00 +0000
Subject: [PATCH] sched: Add the frame of the AUFAIR scheduling class

Add SCHED_AUFAIR (policy ${policy}), a class between fair and idle, behind
CONFIG_SCHED_AUFAIR. Its queue and its turns are left to write, and
so are its tests, of which tools/testing/aufair/ has an example.

Signed-off-by: aufair <aufair@localhost.localdomain>
---
`;
