import {reasons, type TraceEvent} from './format.js';
import {numberIn, parseFormats, refuse, textIn, type EventFormat} from './event-format.js';
import {decodePages, pageLayoutIn} from './ring-buffer.js';

/**
 * Turns each CPU's raw buffer into one list of events in order of their serial numbers. `formats` is the text of
 * `header_page`, followed by the tracepoints' `format` files. `gapless` is the number of events before the first
 * missing serial number.
 */
export const decodeEvents = (formats: string, buffers: Buffer[]): {events: TraceEvent[]; gapless: number} => {
	const formatsById = new Map(parseFormats(formats).map(format => [format.id, format]));
	const events: Array<[serial: number, TraceEvent]> = [];
	for (const {time, data} of buffers.flatMap(buffer => [...decodePages(buffer, pageLayoutIn(formats))])) {
		const format = formatsById.get(data.readUInt16LE(0));
		if (format !== undefined) {
			events.push([numberIn(data, format, 'serial') >>> 0, decodeEvent(time, data, format)]);
		}
	}

	events.sort(([a], [b]) => a - b);
	const firstSerial = events[0]?.[0] ?? 0;
	const gap = events.findIndex(([serial], index) => serial !== firstSerial + index);
	let latest = 0;
	for (const [, event] of events) {
		// An event is timestamped just before it gets its serial number, so times can be slightly out of order.
		latest = Math.max(latest, event.time);
		event.time = latest;
	}

	return {events: events.map(([, event]) => event), gapless: gap === -1 ? events.length : gap};
};

const decodeEvent = (time: number, data: Buffer, format: EventFormat): TraceEvent => {
	const event = format.event.replace('aufair_', '');
	const read = (name: string): number => numberIn(data, format, name);
	const [cpu, pid] = [read('cpu'), read('pid')];
	switch (event) {
		case 'join': {
			return {time, cpu, event, pid, weight: read('weight'), name: textIn(data, format, 'comm')};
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
				reason: reasons[read('reason')] ?? refuse(format, 'gives an unknown reason'),
				left: read('left'),
			};
		}

		case 'rescue':
		case 'release': {
			return {time, cpu, event, pid, left: read('left')};
		}

		default: {
			return refuse(format, 'is unknown');
		}
	}
};
