import {z} from 'zod';

/** The list that userspace-tests/lib/task-states.c reports. */
export const taskStatesSchema = z.array(
	z.object({pid: z.number(), name: z.string(), state: z.string(), policy: z.number()}),
);

const policies: Record<number, string> = {
	0: 'SCHED_OTHER',
	1: 'SCHED_FIFO',
	2: 'SCHED_RR',
	3: 'SCHED_BATCH',
	5: 'SCHED_IDLE',
};
const states: Record<string, string> = {R: 'ready', S: 'asleep', D: 'blocked in the kernel', T: 'stopped'};
const harnessTasks = new Set(['init', 'dropbear', 'supervise']);

export const hasReadyTask = (tasks: z.infer<typeof taskStatesSchema>): boolean =>
	tasks.some(({name, state}) => state === 'R' && !harnessTasks.has(name));

/** Lists the guest's tasks, with one line for all that share a name, a policy and a state. */
export const describeTaskStates = (tasks: z.infer<typeof taskStatesSchema>): string => {
	const groups = new Map<string, number[]>();
	for (const {pid, name, state, policy} of tasks.filter(task => !harnessTasks.has(task.name))) {
		const kind = `${name}, ${policies[policy] ?? `policy ${policy}`}: ${states[state] ?? state}`;
		groups.set(kind, [...(groups.get(kind) ?? []), pid]);
	}

	const lines = [...groups]
		.slice(0, 20)
		.map(
			([kind, pids]) =>
				`  ${pids.length} × ${kind} (pid ${pids.slice(0, 5).join(', ')}${pids.length > 5 ? ', …' : ''})`,
		);
	return ["The guest's tasks:", ...(lines.length > 0 ? lines : ['  none'])].join('\n');
};
