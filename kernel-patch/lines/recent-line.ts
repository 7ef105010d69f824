import {mergeHooks, type Hooks} from '../edits/hook.js';
import type {Parameters} from '../parameters.js';
import {classSource, type Glue} from '../templates/class.js';
import {entityHeader} from '../templates/entity.js';
import {classEntry, kconfigEntry} from '../templates/kconfig.js';
import {documentationPage} from '../templates/documentation.js';
import {rescueSource, type RescueGlue} from '../templates/rescue.js';
import {runqueueHeader} from '../templates/runqueue.js';
import {starterEntity, starterRunqueue} from '../templates/starter.js';
import {ifAufair, text} from '../templates/text.js';
import {tracepoints} from '../templates/tracepoints.js';
import {laterReleases} from './later-releases.js';
import type {Line} from './line.js';
import type {CoreHooks} from './linux-6.12/core-hooks.js';

export type Parts = Pick<Line, 'name' | 'options' | 'coreStandIn'> & {
	/** The class cannot be enabled together with any of these kernel options. */
	exclusions: string[];
	glue: Glue;
	rescueGlue: RescueGlue;
	starterClass: string;
	/** These hooks tell the scheduler core about the class. The starter has only these. */
	coreHooks: CoreHooks;
	otherHooks: Hooks;
};

const classFile = 'kernel/sched/aufair.c';
const entityFile = 'include/linux/sched/aufair.h';
const runqueueFile = 'kernel/sched/aufair.h';
const policyFile = 'include/uapi/linux/sched.h';

const declarations = text`
/* Until a task asks for the policy, the hooks cost other classes nothing. */
DECLARE_STATIC_KEY_FALSE(aufair_used_key);`;

const used = '#define aufair_used()\t\tstatic_branch_unlikely(&aufair_used_key)';

const joinLines = (...lines: string[]): string => lines.join('\n');

const licence = '.. SPDX-License-Identifier: GPL-2.0-only\n\n';

/** Assembles a kernel line whose source tree is laid out as it has been since 6.12. */
export const recentLine = (parts: Parts): Line => ({
	name: parts.name,
	policy: 8,
	buildable: true,
	coreStandIn: parts.coreStandIn,
	options: parts.options,
	classFile,
	entityFile,
	runqueueFile,
	policyFile,
	laterReleases,
	files: parameters => ({
		[classFile]: classSource(parts.glue),
		[`kernel/sched/${parts.glue.rescueFile}`]: rescueSource(parts.rescueGlue),
		[entityFile]: entityHeader(parameters),
		[runqueueFile]: runqueueHeader({declarations, readOnce: 'READ_ONCE', used}),
		'include/trace/events/aufair.h': tracepoints,
		'Documentation/scheduler/sched-aufair.rst':
			licence + documentationPage(parameters, '/sys/kernel/debug/sched/debug'),
	}),
	hooks: parameters =>
		mergeHooks(parts.coreHooks(joinLines), policyHooks(parts, parameters, kconfigEntry), parts.otherHooks, {
			'Documentation/scheduler/index.rst': [{find: 'sched-arch', below: '    sched-aufair'}],
		}),
	starter: {
		files: parameters => ({
			[classFile]: parts.starterClass,
			[entityFile]: starterEntity(parameters),
			[runqueueFile]: starterRunqueue,
		}),
		hooks: parameters => mergeHooks(parts.coreHooks(ifAufair), policyHooks(parts, parameters, classEntry)),
	},
});

const policyHooks = ({exclusions}: Parts, parameters: Parameters, entry: typeof kconfigEntry): Hooks => {
	const condition = `depends on ${exclusions.map(option => `!${option}`).join(' && ')}`;
	return {
		[policyFile]: [{find: '#define SCHED_EXT', below: `#define SCHED_AUFAIR\t\t${parameters.policy}`}],
		'init/Kconfig': [{find: 'menu "Scheduler features"', below: `\n${entry(parameters, [condition]).trimEnd()}`}],
	};
};
