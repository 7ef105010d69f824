import {ModelQueue, type Waiter} from '../../model/queue.js';
import type {TraceEvent} from '../../trace/format.js';

/** One CPU's queue just before a pick. */
export type QueueState = {
	pick: TraceEvent & {event: 'pick' | 'pause' | 'resume'};
	/** The waiting tasks, in the order in which the rules would pick them. */
	waiting: Waiter[];
	/** The index of the list that has weight 0, assuming that it was list 0 when the trace began. */
	zero: number;
	/** The task whose turn has just ended, if it rejoins the queue after this pick, and the weight that it draws. */
	rejoins: Waiter | undefined;
};

/** Follows what the kernel did, right or wrong, up to the pick at `index`. */
export const queueStateAt = (events: TraceEvent[], index: number, weights: number): QueueState => {
	const pick = events[index] as QueueState['pick'];
	const queue = new ModelQueue();
	let zero = 0;
	let last: number | undefined;
	for (const event of events.slice(0, index).filter(({cpu}) => cpu === pick.cpu)) {
		if (event.event === 'end') {
			last = event.pid;
		} else if (event.pid === last) {
			last = undefined;
		}

		if (event.event === 'join' || event.event === 'migrate') {
			queue.add(event.pid, event.weight);
		} else if (event.event === 'leave') {
			queue.remove(event.pid);
		} else if (event.event === 'pick' && (queue.remove(event.pid)?.weight ?? 0) > 0) {
			zero = (zero + 1) % weights;
			for (const waiter of queue.waiting) {
				waiter.weight = Math.max(0, waiter.weight - 1);
			}
		}
	}

	const next = events.find(({cpu}, later) => later > index && cpu === pick.cpu);
	const rejoins = next?.event === 'join' && next.pid === last ? next : undefined;
	return {pick, zero, rejoins, waiting: queue.waiting.toSorted((a, b) => a.weight - b.weight)};
};
