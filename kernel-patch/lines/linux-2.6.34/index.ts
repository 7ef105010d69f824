import {mergeHooks, type Hooks} from '../../edits/hook.js';
import type {Parameters} from '../../parameters.js';
import {classSource} from '../../templates/class.js';
import {entityHeader} from '../../templates/entity.js';
import {classEntry, kconfigEntry} from '../../templates/kconfig.js';
import {documentationPage} from '../../templates/documentation.js';
import {rescueSource} from '../../templates/rescue.js';
import {runqueueHeader} from '../../templates/runqueue.js';
import {starterEntity, starterRunqueue} from '../../templates/starter.js';
import {ifAufair} from '../../templates/text.js';
import {tracepoints} from '../../templates/tracepoints.js';
import type {Line} from '../line.js';
import {classHooks} from './class-hooks.js';
import {coreHooks} from './core-hooks.js';
import {coreStandIn} from './core-stand-in.js';
import {glue, rescueGlue, tracepointDefinitions} from './glue.js';
import {idleHooks} from './idle-hooks.js';
import {rescueHooks} from './rescue-hooks.js';
import {starterClass} from './starter.js';

const classFile = 'kernel/sched_aufair.c';
const entityFile = 'include/linux/sched_aufair.h';
const runqueueFile = 'kernel/sched_aufair.h';
const policyFile = 'include/linux/sched.h';

const policyHooks = (parameters: Parameters, entry: typeof kconfigEntry): Hooks =>
	mergeHooks(coreHooks, {
		[policyFile]: [
			{find: '#define SCHED_IDLE', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`},
			{find: '#include <linux/cred.h>', below: '#include <linux/sched_aufair.h>'},
			{
				within: 'struct task_struct {',
				find: 'struct sched_rt_entity rt;',
				below: ifAufair('\tstruct sched_aufair_entity aufair;'),
			},
		],
		'init/Kconfig': [{find: 'menuconfig CGROUPS', above: entry(parameters)}],
	});

export const line: Line = {
	name: '2.6.34',
	policy: 6,
	buildable: false,
	coreStandIn,
	options: {},
	classFile,
	entityFile,
	runqueueFile,
	policyFile,
	files: parameters => ({
		[classFile]: classSource(glue),
		[`kernel/${glue.rescueFile}`]: rescueSource(rescueGlue),
		[entityFile]: entityHeader(parameters),
		[runqueueFile]: runqueueHeader({
			declarations: 'struct rq;',
			readOnce: 'ACCESS_ONCE',
			used: '#define aufair_used()\t\t1',
		}),
		'kernel/sched_aufair_trace.c': tracepointDefinitions,
		'include/trace/events/aufair.h': tracepoints,
		'Documentation/scheduler/sched-aufair.txt': documentationPage(parameters, '/proc/sched_debug'),
	}),
	hooks: parameters =>
		mergeHooks(policyHooks(parameters, kconfigEntry), classHooks, idleHooks, rescueHooks, {
			'Documentation/scheduler/00-INDEX': [
				{
					find: 'sched-design-CFS.txt',
					above: 'sched-aufair.txt\n\t- the Almost Universally Fair scheduling class.',
				},
			],
		}),
	starter: {
		files: parameters => ({
			[classFile]: starterClass,
			[entityFile]: starterEntity(parameters),
			[runqueueFile]: starterRunqueue,
		}),
		hooks: parameters => policyHooks(parameters, classEntry),
	},
};
