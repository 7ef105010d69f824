import fs from 'node:fs';
import {pipeline} from 'node:stream/promises';
import {publish} from '../system/files.js';
import type {Trace} from './file.js';
import type {TraceHeader} from './format.js';
import {spanTracker, type Span} from './spans.js';

/** Writes a trace in the JSON Trace Event Format, which Perfetto opens: a track per CPU, a slice per run of a task. */
export const exportPerfetto = async (trace: Trace, output: string): Promise<void> =>
	publish(output, async temporary => pipeline(textOf(trace), fs.createWriteStream(temporary)));

async function* textOf({header, events}: Trace): AsyncGenerator<string> {
	const names = trackNames(header).map(name => JSON.stringify(name));
	yield `{"displayTimeUnit":"ms","traceEvents":[\n${names.join(',\n')}`;

	const track = spanTracker();
	for await (const batch of events) {
		const spans = batch.flatMap(event => track(event) ?? []);
		yield spans.map(span => `,\n${JSON.stringify(sliceOf(span))}`).join('');
	}

	yield '\n]}\n';
}

const trackNames = ({kernel, cpus}: TraceHeader): object[] => [
	{ph: 'M', pid: 1, name: 'process_name', args: {name: `AUFAIR on Linux ${kernel}`}},
	...Array.from({length: cpus}, (_, cpu) => ({
		ph: 'M',
		pid: 1,
		tid: cpu + 1,
		name: 'thread_name',
		args: {name: `CPU ${cpu}`},
	})),
];

const sliceOf = ({cpu, pid, name, start, end, weight, endedBy}: Span): object => ({
	ph: 'X',
	pid: 1,
	tid: cpu + 1,
	name: `${name} ${pid}`,
	ts: start / 1000,
	dur: (end - start) / 1000,
	args: {weight, endedBy},
});
