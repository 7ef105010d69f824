import type {TraceEvent} from '../../trace/format.js';

/** `order` holds the pid of each pick, and `first` is the index of the first among all picks of the trace. */
export type Stretch = {pids: number[]; order: number[]; first: number};

/**
 * The most picks in a row during which no task came to this CPU or left it. The model's tasks are always ready, so only
 * such a stretch can be compared with it.
 */
export const longestSteadyStretch = (events: TraceEvent[], cpu: number): Stretch => {
	const ready = new Set<number>();
	let longest: Stretch = {pids: [], order: [], first: 0};
	let current: Stretch | undefined;
	let picks = 0;
	for (const {event, pid, cpu: eventCpu} of events) {
		picks += Number(event === 'pick');
		if (eventCpu !== cpu) {
			continue;
		}

		if (event === 'leave') {
			ready.delete(pid);
			current = undefined;
		} else if (['join', 'migrate', 'pick'].includes(event) && !ready.has(pid)) {
			ready.add(pid);
			current = undefined;
		}

		if (event === 'pick') {
			current ??= {pids: [...ready], order: [], first: picks - 1};
			current.order.push(pid);
			longest = current.order.length > longest.order.length ? current : longest;
		}
	}

	return longest;
};
