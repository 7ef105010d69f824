import {mergeHooks, type Hooks} from '../../edits/hook.js';
import type {Parameters} from '../../parameters.js';
import {classSource} from '../../templates/class.js';
import {entityHeader} from '../../templates/entity.js';
import {classEntry, kconfigEntry} from '../../templates/kconfig.js';
import {manual} from '../../templates/manual.js';
import {rescueSource} from '../../templates/rescue.js';
import {runqueueHeader} from '../../templates/runqueue.js';
import {starterEntity, starterRunqueue} from '../../templates/starter.js';
import {tracepoints} from '../../templates/tracepoints.js';
import type {Line} from '../line.js';
import {classHooks} from './class-hooks.js';
import {coreHooks} from './core-hooks.js';
import {glue, rescuePrimitives} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {rescueHooks} from './rescue-hooks.js';
import {starterClass} from './starter.js';

const classFile = 'kernel/sched/aufair.c';
const entityFile = 'include/linux/sched/aufair.h';
const policyFile = 'include/uapi/linux/sched.h';

const licence = '.. SPDX-License-Identifier: GPL-2.0-only\n\n';

// Core scheduling needs picks that can be taken back, and sched_ext claims the same rank.
// With PREEMPT_RT a task can starve while it holds a spinlock, for longer than such a kernel may wait.
const exclusions = 'depends on !SCHED_CORE && !SCHED_CLASS_EXT && !PREEMPT_RT';

const policyHooks = (parameters: Parameters, entry: typeof kconfigEntry): Hooks =>
	mergeHooks(coreHooks, {
		[policyFile]: [{find: '#define SCHED_EXT', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`}],
		'init/Kconfig': [{find: 'menu "Scheduler features"', below: `\n${entry(parameters, [exclusions]).trimEnd()}`}],
	});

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
		mergeHooks(policyHooks(parameters, kconfigEntry), classHooks, idleHooks, rescueHooks, {
			'Documentation/scheduler/index.rst': [{find: 'sched-arch', below: '    sched-aufair'}],
		}),
	starter: {
		files: parameters => ({
			[classFile]: starterClass,
			[entityFile]: starterEntity(parameters),
			'kernel/sched/aufair.h': starterRunqueue,
		}),
		hooks: parameters => policyHooks(parameters, classEntry),
	},
};
