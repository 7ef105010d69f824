import {reasons, type TraceEvent} from './format.js';
import {numberIn, parseFormats, refuse, textIn, type EventFormat} from './event-format.js';
import {decodePages, pageLayoutIn} from './ring-buffer.js';

/**
 * Turns each CPU's raw buffer into one list of events in order of their serial numbers.
 * `formats` is `header_page`, then the tracepoints' `format` files. `gapless` is how many come before one is missing.
 */
export const decodeEvents = (formats: string, buffers: Buffer[]): {events: TraceEvent[]; gapless: number} => {
	const layouts = new Map(parseFormats(formats).map(layout => [layout.id, layout]));
	const events: Array<[serial: number, TraceEvent]> = [];
	for (const {time, data} of buffers.flatMap(buffer => [...decodePages(buffer, pageLayoutIn(formats))])) {
		const layout = layouts.get(data.readUInt16LE(0));
		if (layout !== undefined) {
			events.push([numberIn(data, layout, 'serial') >>> 0, decodeEvent(time, data, layout)]);
		}
	}

	events.sort(([a], [b]) => a - b);
	const firstSerial = events[0]?.[0] ?? 0;
	const gap = events.findIndex(([serial], index) => serial !== firstSerial + index);
	let latest = 0;
	for (const [, event] of events) {
		// An event takes its time a moment before its number.
		latest = Math.max(latest, event.time);
		event.time = latest;
	}

	return {events: events.map(([, event]) => event), gapless: gap === -1 ? events.length : gap};
};

const decodeEvent = (time: number, data: Buffer, layout: EventFormat): TraceEvent => {
	const event = layout.event.replace('aufair_', '');
	const read = (name: string): number => numberIn(data, layout, name);
	const [cpu, pid] = [read('cpu'), read('pid')];
	switch (event) {
		case 'join': {
			return {time, cpu, event, pid, weight: read('weight'), name: textIn(data, layout, 'comm')};
		}

		case 'migrate': {
			return {time, cpu, event, pid, weight: read('weight'), from: read('from')};
		}

		case 'pick':
		case 'pause':
		case 'resume': {
			return {time, cpu, event, pid, weight: read('weight'), left: read('left')};
		}

		case 'end':
		case 'leave': {
			return {
				time,
				cpu,
				event,
				pid,
				reason: reasons[read('reason')] ?? refuse(layout, 'gives an unknown reason'),
				left: read('left'),
			};
		}

		case 'rescue':
		case 'release': {
			return {time, cpu, event, pid, left: read('left')};
		}

		default: {
			return refuse(layout, 'is unknown');
		}
	}
};
