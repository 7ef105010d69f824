import {balance} from './balance.js';
import {debug} from './debug.js';
import {draw} from './draw.js';
import {queueOperations} from './queue.js';
import type {Spellings} from './spellings.js';
import {text} from './text.js';
import {turns} from './turns.js';

export type Glue = {
	spellings: Spellings;
	/** The includes, and the few helpers that the shared code calls and that differ between kernel lines. */
	primitives: string;
	/** The sched_class operations and their table. */
	operations: string;
	/** The name of the rescue's file, which lies beside the class's. */
	rescueFile: string;
};

/** Returns the class's source file: a line's primitives, then the shared code, then the line's operations. */
export const classSource = ({spellings, primitives, operations, rescueFile}: Glue): string => text`
// SPDX-License-Identifier: GPL-2.0-only
/*
 * AUFAIR, the Almost Universally Fair scheduling class (SCHED_AUFAIR).
 *
 * A ready task draws a random weight, and the lowest weight runs next, first
 * come first served. Unless that weight was 0, all who still wait age by one,
 * so each of them reaches 0 in the end. A turn lasts one slice, or until the
 * task blocks or yields. Then another task runs, and this one draws again.
 *
 * The class ranks below the fair class and above the idle task.
 *
 * See sched-aufair in Documentation/scheduler/.
 */

${primitives}
${queueOperations}
${draw(spellings)}
${turns(spellings)}
${balance(spellings)}
${debug(spellings)}
/* Called on every tick, whatever runs, with the run queue locked. */
void aufair_cpu_tick(struct rq *rq)
{
	if (rq->curr == rq->idle || aufair_task(rq->curr))
		rq->aufair.lost_ticks = 0;
	else if (rq->aufair.lost_ticks < UINT_MAX)
		rq->aufair.lost_ticks++;

	aufair_balance_tick(rq);
	aufair_rescue_tick(rq);
}

/*
 * The operations that the scheduler core calls.
 */

${operations}
#ifdef CONFIG_SCHED_AUFAIR_RESCUE
#include "${rescueFile}"
#endif
`;
