import {mergeHooks} from '../../edits/hook.js';
import {classSource} from '../../templates/class.js';
import {entityHeader} from '../../templates/entity.js';
import {kconfigEntry} from '../../templates/kconfig.js';
import {manual} from '../../templates/manual.js';
import {rescueSource} from '../../templates/rescue.js';
import {runqueueHeader} from '../../templates/runqueue.js';
import {tracepoints} from '../../templates/tracepoints.js';
import type {Line} from '../line.js';
import {coreHooks} from './core-hooks.js';
import {glue, rescuePrimitives} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {rescueHooks} from './rescue-hooks.js';

const classFile = 'kernel/sched/aufair.c';
const entityFile = 'include/linux/sched/aufair.h';
const policyFile = 'include/uapi/linux/sched.h';

const licence = '.. SPDX-License-Identifier: GPL-2.0-only\n\n';

// Core scheduling needs picks that can be taken back, and sched_ext claims the same rank.
// With PREEMPT_RT a task can starve while it holds a spinlock, for longer than such a kernel may wait.
const exclusions = 'depends on !SCHED_CORE && !SCHED_CLASS_EXT && !PREEMPT_RT';

export const linux612: Line = {
	name: '6.12',
	policy: 8,
	buildable: true,
	classFile,
	entityFile,
	policyFile,
	files: parameters => ({
		[classFile]: classSource(glue),
		[`kernel/sched/${glue.rescueFile}`]: rescueSource(rescuePrimitives),
		[entityFile]: entityHeader(parameters),
		'kernel/sched/aufair.h': runqueueHeader('READ_ONCE'),
		'include/trace/events/aufair.h': tracepoints,
		'Documentation/scheduler/sched-aufair.rst': licence + manual(parameters, '/sys/kernel/debug/sched/debug'),
	}),
	hooks: parameters =>
		mergeHooks(coreHooks, idleHooks, rescueHooks, {
			[policyFile]: [{find: '#define SCHED_EXT', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`}],
			'init/Kconfig': [
				{find: 'menu "Scheduler features"', below: `\n${kconfigEntry(parameters, [exclusions]).trimEnd()}`},
			],
			'Documentation/scheduler/index.rst': [{find: 'sched-arch', below: '    sched-aufair'}],
		}),
};
