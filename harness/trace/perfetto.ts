import fs from 'node:fs';
import {pipeline} from 'node:stream/promises';
import {publish} from '../system/files.js';
import {openTrace} from './file.js';
import {spanTracker} from './spans.js';

/** Writes a trace in the JSON Trace Event Format, which Perfetto opens: a track per CPU, a slice per run of a task. */
export const exportPerfetto = async (traceFile: string, output: string): Promise<void> => {
	const {header, events} = await openTrace(traceFile);
	const track = spanTracker();
	const names = [
		{ph: 'M', pid: 1, name: 'process_name', args: {name: `AUFAIR on Linux ${header.kernel}`}},
		...Array.from({length: header.cpus}, (_, cpu) => ({ph: 'M', pid: 1, tid: cpu + 1, name: 'thread_name', args: {name: `CPU ${cpu}`}})),
	];
	await publish(output, async temporary => pipeline(async function * () {
		yield `{"displayTimeUnit":"ms","traceEvents":[\n${names.map(name => JSON.stringify(name)).join(',\n')}`;
		for await (const batch of events) {
			yield batch.flatMap(event => track(event) ?? []).map(({cpu, pid, name, start, end, weight, endedBy}) =>
				`,\n${JSON.stringify({ph: 'X', pid: 1, tid: cpu + 1, name: `${name} ${pid}`, ts: start / 1000, dur: (end - start) / 1000, args: {weight, endedBy}})}`).join('');
		}

		yield '\n]}\n';
	}, fs.createWriteStream(temporary)));
};
