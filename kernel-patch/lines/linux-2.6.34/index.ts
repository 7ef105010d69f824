import {mergeHooks, type Hooks} from '../../edits/hook.js';
import type {Parameters} from '../../parameters.js';
import {balanceSource} from '../../templates/balance.js';
import {classSource} from '../../templates/class.js';
import {debugSource} from '../../templates/debug.js';
import {documentationPage} from '../../templates/documentation.js';
import {entityHeader} from '../../templates/entity.js';
import {classEntry, rescueEntry} from '../../templates/kconfig.js';
import {operationsSource} from '../../templates/operations.js';
import {rescueSource} from '../../templates/rescue.js';
import {runqueueHeader} from '../../templates/runqueue.js';
import {starterSource} from '../../templates/starter.js';
import {ifAufair} from '../../templates/text.js';
import {tracepoints} from '../../templates/tracepoints.js';
import type {Line} from '../line.js';
import {seriesOf} from '../series.js';
import {balanceHooks} from './balance-hooks.js';
import {frame} from './class.js';
import {coreHooks} from './core-hooks.js';
import {coreStandIn} from './core-stand-in.js';
import {idleHooks} from './idle-hooks.js';
import {operations} from './operations.js';
import {move, rescuePrimitives, spellings, tracepointDefinitions} from './primitives.js';
import {releasedClass} from './released-starter.js';
import {rescueHooks} from './rescue-hooks.js';

const classFile = 'kernel/sched_aufair.c';
const operationsFile = 'kernel/sched_aufair_ops.c';
const entityFile = 'include/linux/sched_aufair.h';
const runqueueFile = 'kernel/sched_aufair.h';
const policyFile = 'include/linux/sched.h';

const policyHooks = (parameters: Parameters): Hooks => ({
	[policyFile]: [
		{find: '#define SCHED_IDLE', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`},
		{find: '#include <linux/cred.h>', below: '#include <linux/sched_aufair.h>'},
		{
			within: 'struct task_struct {',
			find: 'struct sched_rt_entity rt;',
			below: ifAufair('\tstruct sched_aufair_entity aufair;'),
		},
	],
	'init/Kconfig': [{find: 'menuconfig CGROUPS', above: classEntry(parameters)}],
});

const debugHooks: Hooks = {
	'kernel/sched.c': [{find: '#include "sched_cpupri.h"', above: ifAufair('# include <trace/events/aufair.h>')}],
	'kernel/Makefile': [{find: '+= sched_cpupri.o', below: 'obj-$(CONFIG_SCHED_AUFAIR) += sched_aufair_trace.o'}],
	'kernel/sched_debug.c': [
		{find: 'print_rt_stats(m, cpu);', below: '\tprint_aufair_rq(m, cpu);'},
		{within: 'void proc_sched_show_task(', find: 'P(prio);', below: '\tprint_aufair_task(m, p);'},
	],
};

const indexEntry = 'sched-aufair.txt\n\t- the Almost Universally Fair scheduling class.';

export const line: Line = {
	name: '2.6.34',
	policy: 6,
	buildable: false,
	coreStandIn,
	releasedStarter: releasedClass,
	options: {},
	classFile,
	operationsFile,
	entityFile,
	runqueueFile,
	policyFile,
	...seriesOf(
		[
			{
				files: parameters => ({
					[classFile]: classSource(frame),
					[operationsFile]: operationsSource(spellings, operations),
					[entityFile]: entityHeader(parameters),
					[runqueueFile]: runqueueHeader(spellings),
				}),
				hooks: parameters => mergeHooks(coreHooks, policyHooks(parameters)),
			},
			{
				files: () => ({'kernel/sched_aufair_balance.c': balanceSource(spellings, move)}),
				hooks: () => mergeHooks(balanceHooks, idleHooks),
			},
			{
				files: () => ({
					'kernel/sched_aufair_debug.c': debugSource(spellings),
					'kernel/sched_aufair_trace.c': tracepointDefinitions,
					'include/trace/events/aufair.h': tracepoints,
				}),
				hooks: () => debugHooks,
			},
			{
				files: parameters => ({
					'kernel/sched_aufair_rescue.c': rescueSource(rescuePrimitives),
					'Documentation/scheduler/sched-aufair.txt': documentationPage(parameters, '/proc/sched_debug'),
				}),
				hooks: () =>
					mergeHooks(rescueHooks, {
						'init/Kconfig': [{find: 'menuconfig CGROUPS', above: rescueEntry}],
						'Documentation/scheduler/00-INDEX': [{find: 'sched-design-CFS.txt', above: indexEntry}],
					}),
			},
		],
		{[classFile]: starterSource(frame)},
	),
};
