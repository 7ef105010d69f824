import {once} from 'node:events';
import path from 'node:path';
import {setTimeout as delay} from 'node:timers/promises';
import test from 'ava';
import {execa} from 'execa';
import {silent} from '../../events.js';
import {withLock} from '../../host/lock.js';
import {scratch} from '../helpers/files.js';

test('a lock whose holder shows no sign of life is given up, by name', async t => {
	const target = path.join(scratch(t), 'out');
	const holder = execa('flock', [`${target}.lock`, 'sh', '-c', 'echo held; cat']);
	t.teardown(async () => holder.stdin.end() && holder);
	await once(holder.stdout, 'data');
	await t.throwsAsync(
		withLock(target, silent, async () => t.fail(), 2),
		{name: 'NoAnswer', message: /holds .*out\.lock has shown no sign of life for 2 s/},
	);
});

test('a holder with a heartbeat is waited for beyond the timeout', async t => {
	const target = path.join(scratch(t), 'out');
	let waiting;
	await withLock(target, silent, async () => {
		waiting = withLock(target, silent, async () => 'second', 5);
		await delay(8000);
	});
	t.is(await waiting, 'second');
});
