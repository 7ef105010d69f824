import {writeOutput} from '../host/named-output.js';
import type {Trace} from './file.js';
import type {TraceHeader} from './format.js';
import {spanTracker, type Span} from './spans.js';

/** Writes a trace in the JSON Trace Event Format, which Perfetto opens: a track per CPU, a slice per run of a task. */
export const exportPerfetto = async ({header, events}: Trace, output: string): Promise<void> => {
	const track = spanTracker();
	const spans = async function* (): AsyncGenerator<Span[]> {
		for await (const batch of events) {
			yield batch.flatMap(event => track(event) ?? []);
		}
	};

	await exportSpans(header, spans(), output);
};

type Machine = Pick<TraceHeader, 'kernel' | 'cpus'>;
type Batches = AsyncIterable<Span[]> | Iterable<Span[]>;

export const exportSpans = async (machine: Machine, spans: Batches, output: string): Promise<void> =>
	writeOutput(output, textOf(machine, spans));

async function* textOf(machine: Machine, batches: Batches): AsyncGenerator<string> {
	const names = trackNames(machine).map(name => JSON.stringify(name));
	yield `{"displayTimeUnit":"ms","traceEvents":[\n${names.join(',\n')}`;
	for await (const spans of batches) {
		yield spans.map(span => `,\n${JSON.stringify(sliceOf(span))}`).join('');
	}

	yield '\n]}\n';
}

const trackNames = ({kernel, cpus}: Machine): object[] => [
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
