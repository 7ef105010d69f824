import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {openTrace} from '../../trace/file.js';
import {exportPerfetto} from '../../trace/perfetto.js';
import {scratch} from '../helpers/files.js';
import {loopEvents, saved, traceText} from '../helpers/trace.js';

test('the Perfetto export has a slice per run, in microseconds', async t => {
	const output = path.join(scratch(t), 'out.json');
	await exportPerfetto(await openTrace(saved(t, traceText(loopEvents(3, 1000)))), output);
	const slices = JSON.parse(fs.readFileSync(output, 'utf8')).traceEvents.filter(({ph}) => ph === 'X');
	t.is(slices.length, 1000);
	t.like(slices[1], {ts: 100_000, dur: 100_000, tid: 1, args: {endedBy: 'expired'}});
});

test('a rescue is a slice of its own, without a weight', async t => {
	const output = path.join(scratch(t), 'out.json');
	await exportPerfetto(await openTrace('harness/test/fixtures/version-2.jsonl'), output);
	const slices = JSON.parse(fs.readFileSync(output, 'utf8')).traceEvents.filter(({ph}) => ph === 'X');
	t.deepEqual(
		slices.map(({name, dur, args}) => [name, dur, args]),
		[
			['loop 7', 5000, {weight: 12, endedBy: 'paused'}],
			['writer 8', 200, {endedBy: 'released'}],
			['loop 7', 95_000, {weight: 12, endedBy: 'expired'}],
		],
	);
});
