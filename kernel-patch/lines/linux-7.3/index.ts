/** This kernel line reuses the code for 6.12, and its folder holds only what differs. */
import {mergeHooks, type Hook} from '../../edits/hook.js';
import {ifRescue} from '../../templates/text.js';
import {coreHooks} from '../linux-6.12/core-hooks.js';
import {exitLoop, loanHooks, restoreDebt} from '../linux-6.12/rescue-hooks.js';
import {recentLine} from '../recent-line.js';
import {classHooks} from './class-hooks.js';
import {coreStandIn} from './core-stand-in.js';
import {glue, rescueGlue} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {starterClass} from './starter.js';

/**
 * Lazy preemption lets a task in the kernel run on until a tick. A loan is never anywhere else, so it would delay a
 * waking task more often than SCHED_IDLE tasks do. It stays lazy at the end of its slice, and while it is spared: in
 * that time it can release a lock that it would otherwise hold until it has paid its debt.
 */
const preemptAtWakeup: Hook = {
	within: 'void wakeup_preempt_fair(',
	find: 'resched_curr_lazy(rq);',
	above: ifRescue(
		'\t/* A loan is always in the kernel, and would keep @p waiting for a tick. */',
		'\tif (aufair_as_idle(donor) && !donor->aufair.rescue.spared)',
		'\t\tresched_curr(rq);',
	),
};

const rescueHooks = mergeHooks(loanHooks, {
	'kernel/sched/fair.c': [restoreDebt('place_entity(cfs_rq, se, flags | ENQUEUE_QUEUED);'), preemptAtWakeup],
	// On this line, x86 and arm64 share the loop that returns to user mode.
	'kernel/entry/common.c': exitLoop('__exit_to_user_mode_loop(struct'),
});

export const line = recentLine({
	name: '7.3',
	options: {CONFIG_SYSCTL: 'y'},
	// The first three are excluded as on 6.12. Proxy execution also takes picks back, and runs one task on another's
	// turn.
	exclusions: ['SCHED_CORE', 'SCHED_CLASS_EXT', 'PREEMPT_RT', 'SCHED_PROXY_EXEC'],
	glue,
	rescueGlue,
	starterClass,
	coreStandIn,
	coreHooks,
	otherHooks: mergeHooks(classHooks, idleHooks, rescueHooks),
});
