import type {Verdict} from '../../results/results.js';
import type {Span} from '../../trace/spans.js';
import type {PageData} from './data.js';
import {count} from './dom.js';

/** A timeline from a test's turn log or from `sched_switch`. Unlike a trace, it has no picks to step through. */
export type PlainTimeline = {
	name: string;
	cpus: number;
	spans: Span[];
	unit: 'ms' | 'turns';
	caption: string;
	failed: boolean;
};

export const plainTimelinesIn = ({results, switches}: PageData): PlainTimeline[] => {
	const ofTests = results?.tests.flatMap(test => ofTest(test)) ?? [];
	if (switches === undefined) {
		return ofTests;
	}

	const {cpus, spans, total} = switches;
	const part = spans.length < total ? `The first ${count(spans.length)} of ${count(total)} runs` : 'Every run';
	const caption = `${part}, of tasks of any class. Without AUFAIR's tracepoints, no pick is checked.`;
	return [{name: 'sched_switch', cpus, spans, unit: 'ms', caption, failed: false}];
};

const ofTest = ({title, timeline, message = ''}: Verdict): PlainTimeline[] => {
	if (timeline === undefined) {
		return [];
	}

	const {unit, names, turns, marked} = timeline;
	// The chart divides by a million to turn nanoseconds into milliseconds, so turn numbers are scaled up to match.
	const scale = unit === 'turns' ? 1e6 : 1;
	const spans = turns.map(([pid, start, end], index): Span => ({
		cpu: 0,
		pid,
		name: names[pid] ?? '',
		start: start * scale,
		end: end * scale,
		endedBy: '',
		marked: index === marked,
	}));
	const caption = `${message.split('\n')[0]}${marked === undefined ? '' : ' (the outlined turn)'}`;
	return [{name: title, cpus: 1, spans, unit: unit === 'ns' ? 'ms' : 'turns', caption, failed: true}];
};
