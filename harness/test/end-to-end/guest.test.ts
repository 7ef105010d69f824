import {createHash, randomBytes} from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import {Readable} from 'node:stream';
import test from 'ava';
import {boot, GuestDied} from '../../index.js';
import {withIdleCheck} from '../../trace/idle-check.js';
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

test.serial('commands that start while others end all run, and each once', async t => {
	const runSequence = async name => {
		for (let status = 0; status < 20; status++) {
			const terminal = status % 4 === 0 ? {term: 'dumb'} : undefined;
			const script = `echo ${name}-${status} >> /tmp/ran; exit ${status}`;
			t.is((await guest.run(['sh', '-c', script], {terminal})).status, status);
		}
	};

	await Promise.all([...'abcdef'].map(name => runSequence(name)));
	const ran = (await guest.run(['cat', '/tmp/ran'])).stdout.trim().split('\n');
	t.deepEqual([ran.length, new Set(ran).size], [120, 120]);
});

test.serial('tracing sched_switch adds no second probe to save task names', async t => {
	const [{stdout}, {checked}] = await withIdleCheck(guest, 1, async () => {
		await guest.run(['sleep', '0.1']);
		return guest.run(['cat', '/run/tracing/saved_cmdlines']);
	});
	t.true(checked > 0);
	t.is(stdout, '');
});

test.serial('a signal and a missing command have the statuses of a shell', async t => {
	const harmless = new Set(
		['CHLD', 'CONT', 'STOP', 'TSTP', 'TTIN', 'TTOU', 'URG', 'WINCH'].map(
			name => os.constants.signals[`SIG${name}`],
		),
	);
	for (const signal of Array.from({length: 64}, (_, index) => index + 1).filter(each => !harmless.has(each))) {
		t.is((await guest.run(['sh', '-c', `exec kill -${signal} $$`])).status, 128 + signal);
	}

	t.is((await guest.run(['sh', '-c', 'kill -BUS 0'])).status, 135);
	t.is((await guest.run(['absent'])).status, 127);
});

test.serial('arguments arrive as typed, however long', async t => {
	for (const last of ['short', 'é'.repeat(20_000)]) {
		const args = ['a b', "it's", '"$HOME"', '`x`;*', '', '\\n\n', last];
		t.is((await guest.run(['printf', '[%s]', ...args])).stdout, args.map(arg => `[${arg}]`).join(''));
	}
});

test.serial('the standard streams have their names in /dev, chrt works, and time has high resolution', async t => {
	const script = [
		'cat /dev/stdin > /dev/stdout',
		'echo two > /dev/stderr',
		'chrt --fifo 7 cut -d" " -f40,41 /proc/self/stat',
	];
	const result = await guest.run(['sh', '-ec', script.join('\n')], {stdin: Readable.from(['one\n'])});
	t.deepEqual(result, {status: 0, stdout: 'one\n7 1\n', stderr: 'two\n'});
	t.regex((await guest.run(['grep', '-m1', 'resolution', '/proc/timer_list'])).stdout, / 1 nsecs/);
});

test.serial('a signal ends a command and its children, and the guest keeps running', async t => {
	const killer = new AbortController();
	const running = guest.run(['sh', '-c', 'sleep 1000 & sleep 1000'], {signal: killer.signal});
	killer.abort();
	t.is((await running).status, 137);
	t.is((await guest.run(['true'])).status, 0);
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

test.serial('a boot that shows lockdep restarts on fast CPUs, unless the speed was chosen', async t => {
	// The kernel prints arguments that it does not know, so this one stands in for lockdep's banner.
	const append = 'loglevel=7 "Lock dependency validator"';
	for (const [fast, shift] of [
		[undefined, 'shift=2'],
		[false, 'shift=5'],
	]) {
		const own = await boot({kernel: image, append, fast});
		const args = fs.readFileSync(`/proc/${own.pid}/cmdline`, 'utf8').split('\0');
		await own.stop();
		t.true(args.includes(shift));
	}
});

test.serial('a warning on the console ends the guest, and is shown', async t => {
	const own = await boot({kernel: image});
	const warn = own.run(['sh', '-c', 'echo "<4>WARNING: at kernel/sched/aufair.c:1" > /dev/kmsg; sleep 1000']);
	await t.throwsAsync(warn, {instanceOf: GuestDied, message: /printed a warning[^]*\| WARNING: at kernel/});
	await t.throwsAsync(own.stop(), {instanceOf: GuestDied});
});
