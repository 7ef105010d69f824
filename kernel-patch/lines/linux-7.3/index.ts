/** This kernel line reuses the code for 6.12, and its folder holds only what differs. */
import {mergeHooks} from '../../edits/hook.js';
import {coreHooks} from '../linux-6.12/core-hooks.js';
import {creditDebt, exitLoop, loanHooks} from '../linux-6.12/rescue-hooks.js';
import {recentLine} from '../recent-line.js';
import {classHooks} from './class-hooks.js';
import {coreStandIn} from './core-stand-in.js';
import {glue, rescueGlue} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {starterClass} from './starter.js';

const rescueHooks = mergeHooks(loanHooks, {
	// Lazy preemption lets a task in the kernel run on until a tick. A loan is never anywhere else, so it would delay a
	// waking task more often than SCHED_IDLE tasks do. Like the idle task, it therefore leaves the CPU at once.
	'kernel/sched/core.c': [
		{
			within: 'void __resched_curr(',
			find: 'is_idle_task(curr)',
			replace: '(is_idle_task(curr) || aufair_as_idle(curr))',
		},
	],
	'kernel/sched/fair.c': [creditDebt('place_entity(cfs_rq, se, flags | ENQUEUE_QUEUED);')],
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
