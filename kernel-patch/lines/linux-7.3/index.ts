/** This kernel line reuses the code for 6.12, and its folder holds only what differs. */
import {mergeHooks, type Hook} from '../../edits/hook.js';
import {text} from '../../templates/text.js';
import {balanceHooksWith} from '../linux-6.12/balance-hooks.js';
import {cpuOperations, frameOf} from '../linux-6.12/class.js';
import {coreHooks} from '../linux-6.12/core-hooks.js';
import {coreStandInWith} from '../linux-6.12/core-stand-in.js';
import {operationsWith} from '../linux-6.12/operations.js';
import {rescuePrimitivesWith} from '../linux-6.12/primitives.js';
import {exitLoop, loanHooks} from '../linux-6.12/rescue-hooks.js';
import {recentLine} from '../recent-line.js';
import {idleHooks} from './idle-hooks.js';
import {releasedClass} from './released-starter.js';

const pickParameters = 'struct rq *rq, struct rq_flags *rf';

const switchClass = text`
	scoped_guard(sched_change, p,
		     DEQUEUE_SAVE | DEQUEUE_CLASS | DEQUEUE_NOCLOCK)
		p->sched_class = class;
`;

const pickAgain: Hook = {
	within: '__pick_next_task(struct',
	find: 'if (!p)',
	above: [
		"\t\t/* An AUFAIR task can arrive while the fair class's pick drops the lock. */",
		'\t\tif (!p && aufair_nr_running(rq))',
		'\t\t\tgoto restart;',
		'',
	].join('\n'),
};

export const line = recentLine({
	name: '7.3',
	options: {CONFIG_SYSCTL: 'y'},
	// The first three are excluded as on 6.12. Proxy execution also takes picks back, and runs one task on another's
	// turn.
	exclusions: ['SCHED_CORE', 'SCHED_CLASS_EXT', 'PREEMPT_RT', 'SCHED_PROXY_EXEC'],
	frame: frameOf('7.3', cpuOperations),
	operations: operationsWith({
		pickParameters,
		priority: 'u64',
		idleAccounting: '+2\tidle_sched_class.update_curr(rq);',
	}),
	rescuePrimitives: rescuePrimitivesWith(switchClass),
	releasedStarter: releasedClass,
	coreStandIn: coreStandInWith({pickParameters, pickArguments: 'rq, NULL'}),
	coreHooks: mergeHooks(coreHooks, {'kernel/sched/core.c': [pickAgain]}),
	balanceHooks: mergeHooks(balanceHooksWith(pickParameters, 'rq, rf'), idleHooks),
	// On this line, x86 and arm64 share the loop that returns to user mode.
	rescueHooks: mergeHooks(loanHooks, {'kernel/entry/common.c': exitLoop('__exit_to_user_mode_loop(struct')}),
});
