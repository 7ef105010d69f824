import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {decodeEvents} from '../trace/decode.js';
import {exportPerfetto} from '../trace/perfetto.js';
import {replay} from '../trace/replay-file.js';
import {aufair} from './helpers/cli.js';
import {scratch, writeFiles} from './helpers/files.js';
import {loopEvents, traceText} from './helpers/trace.js';

const saved = (t, contents) => path.join(writeFiles(scratch(t), {'t.jsonl': contents}), 't.jsonl');
const text = traceText(loopEvents(3, 1000));

test('a trace of version 1 opens', async t => {
	t.like(await replay('harness/test/fixtures/version-1.jsonl'), {picks: 3, pauses: 1, migrations: 1, mismatch: undefined});
});

for (const [form, contents] of Object.entries({
	CRLF: text.replaceAll('\n', '\r\n'),
	'a byte-order mark': Buffer.from(`\uFEFF${text}`),
	'UTF-16': Buffer.from(`\uFEFF${text}`, 'utf16le'),
	'blank lines and no last line end': `\n${text.replaceAll('\n', '\n\n').trimEnd()}`,
})) {
	test(`a trace with ${form} reads the same`, async t => {
		t.like(await replay(saved(t, contents)), {picks: 1000, mismatch: undefined});
	});
}

for (const [fault, contents, message] of [
	['cut at a line end', text.slice(0, text.lastIndexOf('{')), /cut short/],
	['cut in a line', text.slice(0, -9), /t\.jsonl:3003: not a whole line of JSON/],
	['with a bad field', text.replace('"cpu":0', '"cpu":"x"'), /t\.jsonl:2: cpu: /],
	['of a later version', traceText([], {version: 2}), /version 2/],
	['of another kind', '{"format":"other"}\n', /not an aufair trace/],
	['that is empty', '', /not an aufair trace/],
	['without line ends', 'x'.repeat(100_000), /longer than 4096/],
]) {
	test(`a trace ${fault} is refused`, async t => {
		await t.throwsAsync(replay(saved(t, contents)), {name: 'InputError', message});
	});
}

test('aufair replay streams: 100 MB pass through a heap of 48', async t => {
	const {exitCode, stdout} = await aufair(['replay', saved(t, traceText(loopEvents(20, 420_000)))], {env: {NODE_OPTIONS: '--max-old-space-size=48'}});
	t.is(exitCode, 0);
	t.regex(stdout, /^420000 picks/);
});

test('aufair replay exits 1 on a mismatch, and 2 on a bad file', async t => {
	t.is((await aufair(['replay', saved(t, traceText(loopEvents(3, 10).slice(3)))])).exitCode, 1);
	t.is((await aufair(['replay', saved(t, 'no')])).exitCode, 2);
});

test('the Perfetto export has a slice per run, in microseconds', async t => {
	const output = path.join(scratch(t), 'out.json');
	await exportPerfetto(saved(t, text), output);
	const slices = JSON.parse(fs.readFileSync(output, 'utf8')).traceEvents.filter(({ph}) => ph === 'X');
	t.is(slices.length, 1000);
	t.like(slices[1], {ts: 100_000, dur: 100_000, tid: 1, args: {endedBy: 'expired'}});
});

test('raw pages decode in order of serial number, over long gaps and padding', t => {
	const fields = [['serial', 4, 4], ['pid', 8, 4], ['cpu', 12, 2], ['weight', 14, 2], ['left', 16, 4]];
	const formats = `name: aufair_pick\nID: 9\n${fields.map(([name, offset, size]) => `\tfield:int ${name};\toffset:${offset};\tsize:${size};\n`).join('')}`;
	const entry = (delta, id, serial, pid) => [5 | (delta << 5), id, serial, pid, 1 | (42 << 16), -7];
	const page = (time, ...words) => Buffer.concat([Buffer.from(Int32Array.from([time, 0, words.length * 4, 0, ...words]).buffer)], 4096);
	const [timeExtend, padding] = [[30 | (3 << 5), 1], [29 | (1 << 5), 8, 0]];
	const events = decodeEvents(formats, [
		page(1000, ...entry(10, 9, 2, 20), ...padding, ...entry(0, 8, 0, 0), ...timeExtend, ...entry(5, 9, 3, 30)),
		page(2000, ...entry(0, 9, 1, 10)),
	]);
	t.deepEqual(events[0], {time: 2000, cpu: 1, event: 'pick', pid: 10, weight: 42, left: -7});
	t.deepEqual(events.map(({pid, time}) => [pid, time]), [[10, 2000], [20, 2000], [30, 1010 + 1 + (2 ** 27) + 3 + 5]]);
});
