import {numberIn, parseFormats, textIn} from './event-format.js';
import {decodePages, pageLayoutIn} from './ring-buffer.js';
import type {Span} from './spans.js';

/** The core's own tracepoint, which a kernel has whatever its AUFAIR is like. */
export const switchEvent = 'sched/sched_switch';

/** Every run of a task other than the idle one, in the order of their ends. */
export const decodeSwitches = (formats: string, buffers: Buffer[]): Span[] => {
	const [layout] = parseFormats(formats);
	const spans: Span[] = [];
	for (const [cpu, buffer] of buffers.entries()) {
		let start: number | undefined;
		for (const {time, data} of decodePages(buffer, pageLayoutIn(formats))) {
			if (data.readUInt16LE(0) !== layout?.id) {
				continue;
			}

			const pid = numberIn(data, layout, 'prev_pid');
			if (start !== undefined && pid !== 0) {
				const endedBy = `${textIn(data, layout, 'next_comm')} ${numberIn(data, layout, 'next_pid')}`;
				spans.push({cpu, pid, name: textIn(data, layout, 'prev_comm'), start, end: time, endedBy});
			}

			start = time;
		}
	}

	return spans.sort((a, b) => a.end - b.end);
};
