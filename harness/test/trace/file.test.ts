import test from 'ava';
import {replay} from '../../trace/replay-file.js';
import {loopEvents, saved, traceText} from '../helpers/trace.js';

const text = traceText(loopEvents(3, 1000));

test('a trace of version 1 opens', async t => {
	t.like(await replay('harness/test/fixtures/version-1.jsonl'), {
		picks: 3,
		pauses: 1,
		migrations: 1,
		mismatch: undefined,
	});
});

test('a trace of version 2 opens', async t => {
	t.like(await replay('harness/test/fixtures/version-2.jsonl'), {picks: 2, rescues: 1, mismatch: undefined});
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
	['of a later version', traceText([], {version: 4}), /version 4/],
	['of another kind', '{"format":"other"}\n', /not an aufair trace/],
	['that is empty', '', /not an aufair trace/],
	['without line ends', 'x'.repeat(100_000), /longer than 4096/],
]) {
	test(`a trace ${fault} is refused`, async t => {
		await t.throwsAsync(replay(saved(t, contents)), {name: 'InputError', message});
	});
}
