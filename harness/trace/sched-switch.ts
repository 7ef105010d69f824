import {numberIn, parseFormats, textIn} from './event-format.js';
import {decodePages, pageLayoutIn} from './ring-buffer.js';
import type {Span} from './spans.js';

/** This tracepoint belongs to the scheduler core, so it works with any implementation of AUFAIR. */
export const switchEvent = 'sched/sched_switch';

/** Returns every run of a task other than the idle task, sorted by end time. */
export const decodeSwitches = (formats: string, buffers: Buffer[]): Span[] => {
	const [format] = parseFormats(formats);
	const spans: Span[] = [];
	for (const [cpu, buffer] of buffers.entries()) {
		let start: number | undefined;
		for (const {time, data} of decodePages(buffer, pageLayoutIn(formats))) {
			if (data.readUInt16LE(0) !== format?.id) {
				continue;
			}

			const pid = numberIn(data, format, 'prev_pid');
			if (start !== undefined && pid !== 0) {
				const endedBy = `${textIn(data, format, 'next_comm')} ${numberIn(data, format, 'next_pid')}`;
				spans.push({cpu, pid, name: textIn(data, format, 'prev_comm'), start, end: time, endedBy});
			}

			start = time;
		}
	}

	return spans.sort((a, b) => a.end - b.end);
};
