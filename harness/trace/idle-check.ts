/** Finds the times at which a CPU went idle although an AUFAIR task was ready on it. */
import type {Guest} from '../guest/commands/guest.js';
import {numberIn, parseFormats} from './event-format.js';
import {lostEvents} from './record.js';
import {decodePages, pageLayoutIn} from './ring-buffer.js';
import {switchEvent} from './sched-switch.js';
import {startTracer, stopTracer} from './ftrace.js';

/** All of these are logged under the lock of the CPU's run queue, so their order is exact. */
export type QueueEvent = {time: number; cpu: number} & ({event: 'arrive' | 'leave'; pid: number} | {event: 'idle'});

export type IdleCheck = {
	/** How often a CPU went idle. */
	checked: number;
	faults: string[];
};

const tracepoints = [switchEvent, 'aufair/aufair_join', 'aufair/aufair_migrate', 'aufair/aufair_leave'];

/** Runs `work` with tracing on, and checks each switch to the idle task. No AUFAIR task may be ready beforehand. */
export const withIdleCheck = async <T>(guest: Guest, cpus: number, work: () => Promise<T>): Promise<[T, IdleCheck]> => {
	await startTracer(guest, tracepoints, 'counter');
	const result = await work();
	const {text, buffers} = await stopTracer(guest, tracepoints, cpus);
	const entries = buffers.flatMap((buffer, cpu) =>
		[...decodePages(buffer, pageLayoutIn(text))].map(entry => ({...entry, cpu})),
	);
	const lost = lostEvents(text, entries.length);
	if (lost > 0) {
		throw new Error(`The kernel's buffer lost ${lost} events, so the queues cannot be followed.`);
	}

	return [result, checkIdleSwitches(eventsOf(text, entries))];
};

const eventsOf = (formats: string, entries: Array<{time: number; cpu: number; data: Buffer}>): QueueEvent[] => {
	const formatsById = new Map(parseFormats(formats).map(format => [format.id, format]));
	return entries.flatMap(({time, cpu, data}): QueueEvent[] => {
		const format = formatsById.get(data.readUInt16LE(0));
		if (format === undefined) {
			return [];
		}

		const read = (name: string): number => numberIn(data, format, name);
		if (format.event === 'sched_switch') {
			// To take a CPU offline, 2.6.34 runs its idle task at a real-time priority.
			return read('next_pid') === 0 && read('next_prio') >= 100 ? [{time, cpu, event: 'idle'}] : [];
		}

		return [
			{time, cpu: read('cpu'), event: format.event === 'aufair_leave' ? 'leave' : 'arrive', pid: read('pid')},
		];
	});
};

export const checkIdleSwitches = (events: QueueEvent[]): IdleCheck => {
	/** The CPU of each ready task. */
	const ready = new Map<number, number>();
	const idleCheck: IdleCheck = {checked: 0, faults: []};
	for (const event of inOrder(events)) {
		if (event.event === 'idle') {
			const waiting = [...ready].filter(([, cpu]) => cpu === event.cpu);
			idleCheck.checked++;
			idleCheck.faults.push(
				...waiting.map(([pid, cpu]) => `CPU ${cpu} went idle while task ${pid} was ready on it`),
			);
		} else if (event.event === 'arrive') {
			ready.set(event.pid, event.cpu);
		} else {
			ready.delete(event.pid);
		}
	}

	return idleCheck;
};

/**
 * Sorts events by time. An old kernel's clock can give several events the same time. Those are put in the order that
 * causes no false fault.
 */
const inOrder = (events: QueueEvent[]): QueueEvent[] => {
	const rank = {leave: 0, idle: 1, arrive: 2};
	const leaves = new Set(events.flatMap(each => (each.event === 'leave' ? [`${each.time} ${each.pid}`] : [])));
	return events
		.filter(each => each.event !== 'arrive' || !leaves.has(`${each.time} ${each.pid}`))
		.sort((a, b) => a.time - b.time || rank[a.event] - rank[b.event]);
};
