import {reasons, type TraceEvent} from './format.js';
import {decodePages} from './ring-buffer.js';

type Field = {offset: number; size: number};
type Layout = {event: string; fields: Record<string, Field | undefined>};

/**
 * Turns each CPU's raw buffer into one list of events in order of their serial numbers.
 * `formats` is the tracepoints' `format` files, one after the other. `gapless` is how many come before one is missing.
 */
export const decodeEvents = (formats: string, buffers: Buffer[]): {events: TraceEvent[]; gapless: number} => {
	const layouts = parseFormats(formats);
	const events: Array<[serial: number, TraceEvent]> = [];
	for (const {time, data} of buffers.flatMap(buffer => [...decodePages(buffer)])) {
		const layout = layouts.get(data.readUInt16LE(0));
		if (layout !== undefined) {
			events.push([data.readUInt32LE(fieldOf(layout, 'serial').offset), decodeEvent(time, data, layout)]);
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

const parseFormats = (formats: string): Map<number, Layout> => {
	const [, ...each] = formats.split(/^name: aufair_/m);
	return new Map(each.map(format => [Number(/^ID: (\d+)/m.exec(format)?.[1]), layoutOf(format)]));
};

const layoutOf = (format: string): Layout => {
	const fields: Layout['fields'] = {};
	for (const [, name = '', offset, size] of format.matchAll(/(\w+)(?:\[\w+\])?;\s*offset:(\d+);\s*size:(\d+);/g)) {
		fields[name] = {offset: Number(offset), size: Number(size)};
	}

	return {event: format.slice(0, format.indexOf('\n')), fields};
};

const refuse = ({event}: Layout, problem: string): never => {
	throw new Error(`The tracepoint aufair_${event} ${problem}. docs/replay.md lists what the replay needs.`);
};

const fieldOf = (layout: Layout, name: string): Field =>
	layout.fields[name] ?? refuse(layout, `has no field "${name}"`);

const decodeEvent = (time: number, data: Buffer, layout: Layout): TraceEvent => {
	const {event} = layout;
	const read = (name: string): number => data.readIntLE(fieldOf(layout, name).offset, fieldOf(layout, name).size);
	const [cpu, pid] = [read('cpu'), read('pid')];
	switch (event) {
		case 'join': {
			const {offset, size} = fieldOf(layout, 'comm');
			return {
				time,
				cpu,
				event,
				pid,
				weight: read('weight'),
				name: data.toString('utf8', offset, offset + size).split('\0')[0] ?? '',
			};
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
