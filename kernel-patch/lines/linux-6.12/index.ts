import {mergeHooks} from '../../edits/hook.js';
import {text} from '../../templates/text.js';
import {recentLine} from '../recent-line.js';
import {balanceHooksWith} from './balance-hooks.js';
import {cpuOperations, frameOf} from './class.js';
import {coreHooks} from './core-hooks.js';
import {coreStandInWith} from './core-stand-in.js';
import {idleHooks} from './idle-hooks.js';
import {operationsWith} from './operations.js';
import {rescuePrimitivesWith, switchClass} from './primitives.js';
import {releasedClass} from './released-starter.js';
import {exitLoop, loanHooks} from './rescue-hooks.js';

const [pickParameters, pickArguments] = ['struct rq *rq', 'rq'];

// In early stable releases, the idle class does its accounting only when its task is put back.
const idleAccounting = text`
+2	idle_sched_class.put_prev_task(rq, rq->idle, NULL);
+2	rq->idle->se.exec_start = rq_clock_task(rq);`;

export const line = recentLine({
	name: '6.12',
	options: {CONFIG_PROC_SYSCTL: 'y', CONFIG_SCHED_DEBUG: 'y'},
	// Core scheduling needs picks that can be taken back, and sched_ext claims the same rank.
	// With PREEMPT_RT a task can starve while it holds a spinlock, for longer than such a kernel may wait.
	exclusions: ['SCHED_CORE', 'SCHED_CLASS_EXT', 'PREEMPT_RT'],
	frame: frameOf('6.12', `#ifdef CONFIG_SMP\n${cpuOperations}\n#endif`),
	operations: operationsWith({pickParameters, priority: 'int', idleAccounting}),
	rescuePrimitives: rescuePrimitivesWith(switchClass),
	releasedStarter: releasedClass,
	coreStandIn: coreStandInWith({pickParameters, pickArguments}),
	coreHooks,
	balanceHooks: mergeHooks(balanceHooksWith(pickParameters, pickArguments), idleHooks),
	rescueHooks: mergeHooks(loanHooks, {
		'kernel/entry/common.c': exitLoop('exit_to_user_mode_loop(struct'),
		'arch/arm64/kernel/entry-common.c': exitLoop('void do_notify_resume('),
	}),
});
