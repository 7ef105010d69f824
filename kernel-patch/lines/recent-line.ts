import {mergeHooks, type Hooks} from '../edits/hook.js';
import type {Parameters} from '../parameters.js';
import {balanceSource} from '../templates/balance.js';
import {classSource, type ClassFrame} from '../templates/class.js';
import {debugSource} from '../templates/debug.js';
import {documentationPage} from '../templates/documentation.js';
import {entityHeader} from '../templates/entity.js';
import {classEntry, rescueEntry} from '../templates/kconfig.js';
import {operationsSource, type LineOperations} from '../templates/operations.js';
import {rescueSource} from '../templates/rescue.js';
import {runqueueHeader} from '../templates/runqueue.js';
import {starterSource} from '../templates/starter.js';
import {tracepoints} from '../templates/tracepoints.js';
import {laterReleases} from './later-releases.js';
import type {Line} from './line.js';
import {move, reseed, spellings} from './linux-6.12/primitives.js';
import {seriesOf} from './series.js';

export type Parts = Pick<Line, 'name' | 'options' | 'coreStandIn' | 'releasedStarter'> & {
	/** The class cannot be enabled together with any of these kernel options. */
	exclusions: string[];
	frame: ClassFrame;
	operations: LineOperations;
	rescuePrimitives: string;
	coreHooks: Hooks;
	balanceHooks: Hooks;
	rescueHooks: Hooks;
};

const classFile = 'kernel/sched/aufair.c';
const operationsFile = 'kernel/sched/aufair_ops.c';
const entityFile = 'include/linux/sched/aufair.h';
const runqueueFile = 'kernel/sched/aufair.h';
const policyFile = 'include/uapi/linux/sched.h';

const licence = '.. SPDX-License-Identifier: GPL-2.0-only\n\n';

/** Assembles a kernel line whose source tree is laid out as it has been since 6.12. */
export const recentLine = (parts: Parts): Line => ({
	name: parts.name,
	policy: 8,
	buildable: true,
	coreStandIn: parts.coreStandIn,
	releasedStarter: parts.releasedStarter,
	options: parts.options,
	classFile,
	operationsFile,
	entityFile,
	runqueueFile,
	policyFile,
	laterReleases,
	...seriesOf(
		[
			{
				files: parameters => ({
					[classFile]: classSource(parts.frame),
					[operationsFile]: operationsSource(spellings, parts.operations),
					[entityFile]: entityHeader(parameters),
					[runqueueFile]: runqueueHeader(spellings),
				}),
				hooks: parameters => mergeHooks(parts.coreHooks, policyHooks(parts, parameters)),
			},
			{
				files: () => ({'kernel/sched/aufair_balance.c': balanceSource(spellings, move)}),
				hooks: () => parts.balanceHooks,
			},
			{
				files: () => ({
					'kernel/sched/aufair_debug.c': debugSource(spellings, reseed),
					'include/trace/events/aufair.h': tracepoints,
				}),
				hooks: () => debugHooks,
			},
			{
				files: parameters => ({
					'kernel/sched/aufair_rescue.c': rescueSource(parts.rescuePrimitives),
					'Documentation/scheduler/sched-aufair.rst':
						licence + documentationPage(parameters, '/sys/kernel/debug/sched/debug'),
				}),
				hooks: () =>
					mergeHooks(parts.rescueHooks, {
						'init/Kconfig': [{find: 'config UCLAMP_TASK\n', above: rescueEntry}],
						'Documentation/scheduler/index.rst': [{find: 'sched-arch', below: '    sched-aufair'}],
					}),
			},
		],
		{[classFile]: starterSource(parts.frame)},
	),
});

const policyHooks = ({exclusions}: Parts, parameters: Parameters): Hooks => {
	const condition = `depends on ${exclusions.map(option => `!${option}`).join(' && ')}`;
	const entry = classEntry(parameters, [condition]).trimEnd();
	return {
		[policyFile]: [{find: '#define SCHED_EXT', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`}],
		'init/Kconfig': [{find: 'menu "Scheduler features"', below: `\n${entry}`}],
	};
};

const debugHooks: Hooks = {
	'kernel/sched/debug.c': [
		{find: 'print_dl_stats(m, cpu);', below: '\tprint_aufair_rq(m, cpu);'},
		{within: 'void proc_sched_show_task(', find: 'P(prio);', below: '\tprint_aufair_task(m, p);'},
	],
};
