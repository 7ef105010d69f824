import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {loopEvents, saved, traceText} from '../helpers/trace.js';

test('aufair replay streams: 100 MB pass through a heap of 48 MB', async t => {
	const {exitCode, stdout} = await aufair(['replay', saved(t, traceText(loopEvents(20, 420_000)))], {
		env: {NODE_OPTIONS: '--max-old-space-size=48'},
	});
	t.is(exitCode, 0);
	t.regex(stdout, /^420000 picks/);
});

test('aufair replay exits 1 on a mismatch, and 2 on a bad file', async t => {
	t.is((await aufair(['replay', saved(t, traceText(loopEvents(3, 10).slice(3)))])).exitCode, 1);
	t.is((await aufair(['replay', saved(t, 'no')])).exitCode, 2);
});
