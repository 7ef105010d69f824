import {getEventListeners} from 'node:events';
import {setTimeout as delay} from 'node:timers/promises';
import test from 'ava';
import {waitSeconds, withDeadline} from '../../processes/deadline.js';

// A deadline alone does not keep Node.js running.
const keepAlive = setInterval(() => {}, 1000);
test.after.always(() => clearInterval(keepAlive));

test('a wait that has ended leaves no listener on its signal, which may serve many more', async t => {
	const {signal} = new AbortController();
	await waitSeconds(1, signal);
	t.deepEqual(getEventListeners(signal, 'abort'), []);
});

test('a deadline rejects only for work that is late', async t => {
	const late = () => new Error('late');
	t.is(await withDeadline(1000, delay(1, 'done'), late), 'done');
	await t.throwsAsync(withDeadline(1, new Promise(() => {}), late), {message: 'late'});
});
