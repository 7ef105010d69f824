import {applyHook, type Hook} from '../../edits/hook.js';
import {releasedClass as earlier} from '../linux-6.12/released-starter.js';

const differences: Hook[] = [
	{find: 'pick_task_aufair(struct rq *rq)', replace: 'pick_task_aufair(struct rq *rq, struct rq_flags *rf)'},
	{find: '#ifdef CONFIG_SMP\n/* There is', replace: '/* There is'},
	{find: '}\n#endif\n', replace: '}\n'},
	{find: '\telse if (task_on_rq_queued(p))\n\t\twakeup_preempt(rq, p, 0);\n', replace: ''},
	{find: 'int oldprio', replace: 'u64 oldprio'},
	{find: '#ifdef CONFIG_SMP\n', replace: ''},
	{find: '#endif\n', replace: ''},
];

export const releasedClass = differences.reduce((source, hook) => applyHook('aufair.c', source, hook), earlier);
