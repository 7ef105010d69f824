import type {TraceEvent} from './format.js';

/** A stretch of time in which one task had a CPU. */
export type Span = {
	cpu: number;
	pid: number;
	name: string;
	start: number;
	end: number;
	/** The weight at which the task was picked, if that is known. A rescue is not a turn, and has no weight. */
	weight?: number;
	endedBy: string;
	/** Whether this is the run that breaks a rule. */
	marked?: boolean;
};

/** Returns a function that takes events in order, and gives the span that each one ends, if any. */
export const spanTracker = (): ((event: TraceEvent) => Span | undefined) => {
	const names = new Map<number, string>();
	const open = new Map<number, {start: number; weight: number}>();
	const rescues = new Map<number, number>();
	const lent = new Set<number>();
	return event => {
		const {cpu, pid, time} = event;
		if (event.event === 'join') {
			names.set(pid, event.name);
		} else if (event.event === 'pick' || event.event === 'resume') {
			open.set(cpu, {start: time, weight: event.weight});
		} else if (event.event === 'pause' || event.event === 'end') {
			const begun = open.get(cpu);
			open.delete(cpu);
			return (
				begun && {
					cpu,
					pid,
					name: names.get(pid) ?? '',
					...begun,
					end: time,
					endedBy: event.event === 'end' ? event.reason : 'paused',
				}
			);
		} else if (event.event === 'leave' && event.reason === 'rescued') {
			// A task that is lent to the fair class runs when that class lets it, which the trace does not show.
			lent.add(pid);
		} else if (event.event === 'rescue') {
			rescues.set(cpu, time);
		} else if (event.event === 'release' && !lent.delete(pid)) {
			const start = rescues.get(cpu) ?? time;
			return {cpu, pid, name: names.get(pid) ?? '', start, end: time, endedBy: 'released'};
		}

		return undefined;
	};
};
