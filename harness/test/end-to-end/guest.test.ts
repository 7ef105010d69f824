import {createHash, randomBytes} from 'node:crypto';
import {Readable} from 'node:stream';
import test from 'ava';
import {boot, GuestDied} from '../../index.js';
import {image} from '../helpers/cli.js';

let guest;
test.before(async () => {
	guest = await boot({kernel: image, clock: 'real'});
});
test.after.always(() => guest?.stop());

test.serial('200 short failing commands all keep their status', async t => {
	for (let status = 1; status <= 200; status++) {
		t.is((await guest.run(['sh', '-c', `exit ${status}`])).status, status);
	}
});

test.serial('a signal and a missing command have the statuses of a shell', async t => {
	t.is((await guest.run(['sh', '-c', 'kill -KILL $$'])).status, 137);
	t.is((await guest.run(['absent'])).status, 127);
});

test.serial('arguments arrive as typed, however long', async t => {
	for (const last of ['short', 'é'.repeat(20_000)]) {
		const words = ['a b', "it's", '"$HOME"', '`x`;*', '', '\\n\n', last];
		t.is((await guest.run(['printf', '[%s]', ...words])).stdout, words.map(word => `[${word}]`).join(''));
	}
});

test.serial('input arrives whole', async t => {
	const bytes = randomBytes(3e6);
	const {stdout} = await guest.run(['md5sum'], {stdin: Readable.from([bytes])});
	t.is(stdout.slice(0, 32), createHash('md5').update(bytes).digest('hex'));
});

test.serial('a command that saturates the guest keeps the connection', async t => {
	const script =
		'for i in $(seq 30); do (while :; do :; done) & pids="$pids $!"; done; sleep 3; kill $pids; echo alive';
	t.like(await guest.run(['sh', '-c', script]), {status: 0, stdout: 'alive\n'});
});

test.serial('a warning on the console ends the guest, and is shown', async t => {
	const own = await boot({kernel: image});
	const warn = own.run(['sh', '-c', 'echo "<4>WARNING: at kernel/sched/aufair.c:1" > /dev/kmsg; sleep 1000']);
	await t.throwsAsync(warn, {instanceOf: GuestDied, message: /printed a warning[^]*\| WARNING: at kernel/});
	await t.throwsAsync(own.stop(), {instanceOf: GuestDied});
});
