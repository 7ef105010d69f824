import type {Parameters} from '../parameters.js';
import {text} from './text.js';

/** The class's entry for init/Kconfig. `conditions` are whole lines, such as a `depends on`. */
export const classEntry = ({policy, slice}: Parameters, conditions: string[] = []): string => text`
config SCHED_AUFAIR
${['bool "AUFAIR scheduling class"', ...conditions].map(line => `\t${line}`).join('\n')}
	help
	  Adds SCHED_AUFAIR (policy ${policy}), the Almost Universally Fair
	  scheduler. Its tasks draw random weights and take turns of ${slice}
	  ticks, lowest weight first. Waiting lowers a weight, so every
	  task gets a turn.

	  They run only when no task of the fair class or above is ready.
	  Programs opt in with sched_setscheduler().

	  If unsure, say N.
`;

export const rescueEntry = text`
config SCHED_AUFAIR_RESCUE
	bool "Rescue AUFAIR tasks that starve in the kernel"
	depends on SCHED_AUFAIR
	default y
	help
	  Runs an AUFAIR task like a SCHED_IDLE one while it is stuck inside
	  the kernel, or under a CPU quota. Without this, a task behind a busy
	  higher class cannot release a kernel lock, stop, freeze or die, so
	  any user can hang the system, and no quota binds the class. See
	  sched-aufair in Documentation/scheduler/.

	  Say N only to study the plain class.
`;
