import {mergeHooks} from '../../edits/hook.js';
import {recentLine} from '../recent-line.js';
import {classHooks} from './class-hooks.js';
import {coreHooks} from './core-hooks.js';
import {coreStandIn} from './core-stand-in.js';
import {glue, rescueGlue} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {rescueHooks} from './rescue-hooks.js';
import {starterClass} from './starter.js';

export const line = recentLine({
	name: '6.12',
	options: {CONFIG_PROC_SYSCTL: 'y', CONFIG_SCHED_DEBUG: 'y'},
	// Core scheduling needs picks that can be taken back, and sched_ext claims the same rank.
	// With PREEMPT_RT a task can starve while it holds a spinlock, for longer than such a kernel may wait.
	exclusions: ['SCHED_CORE', 'SCHED_CLASS_EXT', 'PREEMPT_RT'],
	glue,
	rescueGlue,
	starterClass,
	coreStandIn,
	coreHooks,
	otherHooks: mergeHooks(classHooks, idleHooks, rescueHooks),
});
