import {sum} from 'simple-statistics';
import {z} from 'zod';

/** What userspace-tests/lib/task-states.c reports. `unlisted` counts the threads that it leaves out of each process. */
export const taskStatesSchema = z.object({
	states: z.array(z.object({pid: z.number(), name: z.string(), state: z.string(), policy: z.number()})),
	unlisted: z.array(z.number()).default([]),
});

type TaskStates = z.infer<typeof taskStatesSchema>;

const maxLines = 20;

const policies: Record<number, string> = {
	0: 'SCHED_OTHER',
	1: 'SCHED_FIFO',
	2: 'SCHED_RR',
	3: 'SCHED_BATCH',
	5: 'SCHED_IDLE',
};
const states: Record<string, string> = {R: 'ready', S: 'asleep', D: 'blocked in the kernel', T: 'stopped'};
const harnessTasks = new Set(['init', 'dropbear', 'supervise']);

export const hasReadyTask = ({states: tasks}: TaskStates): boolean =>
	tasks.some(({name, state}) => state === 'R' && !harnessTasks.has(name));

/** Lists the guest's tasks, with one line for all that share a name, a policy and a state. */
export const describeTaskStates = ({states: tasks, unlisted}: TaskStates): string => {
	const groups = new Map<string, number[]>();
	for (const {pid, name, state, policy} of tasks.filter(task => !harnessTasks.has(task.name))) {
		const kind = `${name}, ${policies[policy] ?? `policy ${policy}`}: ${states[state] ?? state}`;
		groups.set(kind, [...(groups.get(kind) ?? []), pid]);
	}

	const lines = [...groups]
		.slice(0, maxLines)
		.map(
			([kind, pids]) =>
				`  ${pids.length} × ${kind} (pid ${pids.slice(0, 5).join(', ')}${pids.length > 5 ? ', …' : ''})`,
		);
	const left = sum([...unlisted, ...[...groups.values()].slice(maxLines).map(pids => pids.length)]);
	const more = left > 0 ? [`  and ${left} more, which are not listed`] : [];
	return ["The guest's tasks:", ...(lines.length > 0 ? lines : ['  none']), ...more].join('\n');
};
