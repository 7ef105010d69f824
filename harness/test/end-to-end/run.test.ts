import fs from 'node:fs';
import path from 'node:path';
import {PassThrough} from 'node:stream';
import test from 'ava';
import {execa} from 'execa';
import {quote} from 'shlex';
import {aufair, aufairLine, image, printed, run} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

test.serial("input, output, status, --cpus and --memory are the program's", async t => {
	const script = 'cat; nproc; free -m | awk \'/Mem/ {print ($2 > 300)}\'; echo "$1" >&2; exit 7';
	const result = await run(['--cpus', '3', '--memory', '384M', '--', 'sh', '-c', script, '-', "--a '$b'"], {
		input: 'in\n',
	});
	t.like(result, {exitCode: 7, stdout: 'in\n3\n1', stderr: "--a '$b'"});
});

test.serial('20 MB printed just before the exit arrive whole', async t => {
	const {exitCode, stdout} = await run(['--', 'sh', '-c', 'head -c 20000000 /dev/zero; printf end; exit 5']);
	t.is(exitCode, 5);
	t.true(stdout === `${'\0'.repeat(20_000_000)}end`);
});

test.serial('a C file runs in the class, and --trace leaves its report', async t => {
	const cwd = writeFiles(scratch(t), {
		'my prog.c': `
		#include <sched.h>
		#include <stdio.h>
		#include <sys/syscall.h>
		#include <unistd.h>
		int main(int argc, char **argv) {
			for (int i = 0; i < 100; i++) sched_yield();
			printf("%ld %s", syscall(SYS_sched_getscheduler, 0), argv[1]);
		}`,
	});
	const {exitCode, stdout, stderr} = await run(['--aufair', '--trace', 'my prog.c', '--', '-x'], {cwd});
	t.deepEqual([exitCode, stdout], [0, '8 -x']);
	t.regex(stderr, /^1\d\d picks.* follow the rules/);
	t.deepEqual(fs.readdirSync(path.join(cwd, 'build/trace')).sort(), [
		'.aufair',
		'report.html',
		'run.jsonl',
		'run.perfetto.json',
	]);
});

test.serial('a C file that does not compile exits 3', async t => {
	const {exitCode, stderr} = await run(['bad.c'], {cwd: writeFiles(scratch(t), {'bad.c': 'int main() { tea; }'})});
	t.is(exitCode, 3);
	t.regex(stderr, /bad\.c:1:14: error/);
});

const endless = ['--aufair', '--trace', '--', 'sh', '-c', 'yes > /dev/null & echo up; yes > /dev/null'];

test.serial('a time-out and Ctrl-C both leave the trace so far, on 16 CPUs too', async t => {
	const cwd = scratch(t);
	const interrupted = async () => {
		const child = run(endless, {cwd});
		await printed(child, /up/);
		child.kill('SIGINT');
		return child;
	};

	for (const [status, start] of [
		[124, () => run(['--cpus', '16', '--timeout', '5', ...endless], {cwd})],
		[130, interrupted],
	]) {
		const {exitCode, stderr} = await start();
		t.regex(stderr, /^\d+ picks.* follow the rules.*\nReport: build\/trace\/report\.html$/m);
		t.is(exitCode, status);
		t.deepEqual(fs.readdirSync(path.join(cwd, 'build')).sort(), ['trace', 'trace.lock']);
	}
});

test.serial('a replay that fails is a failed run', async t => {
	const {exitCode, stderr} = await run(
		['--aufair', '--trace', '--weights', '2', '--', 'sh', '-c', 'seq 20 | xargs -n1 true'],
		{cwd: scratch(t)},
	);
	t.regex(stderr, /\(R2\) is broken/);
	t.is(exitCode, 1);
});

test.serial("--console shows the kernel's messages while the command runs", async t => {
	const child = run(['--console', '--', 'sh', '-c', 'echo "<6>tea is ready" > /dev/kmsg; cat'], {
		input: new PassThrough(),
	});
	t.teardown(() => child.kill());
	t.regex(await printed(child, /tea is ready/), /Linux version/);
	child.stdin.end();
	t.is((await child).exitCode, 0);
});

const onTerminal = (command, ...args) => {
	const script = ['stty rows 31 cols 91', `exec ${aufairLine(command, '--kernel', image, ...args)}`].join('\n');
	return execa('script', ['-qec', script, '/dev/null'], {reject: false, env: {TERM: 'dumb'}});
};

testWith('script', 'the shell is interactive on a terminal', async t => {
	const child = onTerminal('shell');
	await printed(child, /# /);
	child.stdin.write('stty size; echo started$((1 + 1)); cat\n');
	await printed(child, /31 91\s+started2/);
	child.stdin.write('\u0004exit 9\n');
	t.is((await child).exitCode, 9);
});

testWith('script', 'the escape key, shown at the start, ends a shell that is starved', async t => {
	const child = onTerminal('shell', '--aufair');
	t.regex(await printed(child, /# /), /Ctrl-\]/);
	child.stdin.write("chrt --other 0 sh -c 'echo busy$((1 + 1)); while :; do :; done' &\n");
	await printed(child, /busy2/);
	child.stdin.write('\u001D');
	t.is((await child).exitCode, 130);
});

testWith('script', 'on a terminal, a program has one too, and Ctrl-C ends it whatever it does', async t => {
	const child = onTerminal('run', '--', 'sh', '-c', 'trap "" INT; stty size; sleep 1000');
	await printed(child, /31 91/);
	child.stdin.write('\u0003');
	t.is((await child).exitCode, 130);
});

testWith('script', 'a terminal without a width gets no spinner', async t => {
	const command = aufairLine('run', '--kernel', image, '--', 'stty', 'size');
	const options = {stdin: 'ignore', env: {TERM: 'xterm'}, maxBuffer: 1000};
	// Up to two characters come first: the terminal's echo of the end of script's input.
	t.regex((await execa('script', ['-qec', command, '/dev/null'], options)).stdout, /^.{0,2}24 80\s*$/);
});

testWith('script', 'a job in the background leaves the terminal alone', async t => {
	const job = `${aufairLine('run', '--kernel', image, '--', 'sh', '-c', 'cat; exit 7')} & wait $!`;
	const script = `stty rows 31 cols 91; bash -mc ${quote(job)}`;
	const child = execa('script', ['-qec', script, '/dev/null'], {reject: false, env: {TERM: 'xterm'}});
	t.is((await child).exitCode, 7);
});

test.serial('--env sets variables, --qemu reaches QEMU, and the kernel has schedstat', async t => {
	const args = ['--env', 'TEA', '--env', 'CUP=a b=c', '--qemu', '-smp 3,sockets=3 -cpu max'];
	const script = 'echo "$TEA $CUP"; nproc; grep -c sse4_2 /proc/cpuinfo; wc -w < /proc/self/schedstat';
	const {stdout} = await run([...args, '--', 'sh', '-c', `${script}; grep -c ^cpu /proc/schedstat`], {
		env: {TEA: 'green'},
	});
	t.is(stdout, 'green a b=c\n3\n3\n3\n3');
	t.like(await run(['--env', 'NOT_SET_HERE', '--', 'true']), {exitCode: 2});
	const refused = await run(['--qemu', '-no-such-option', '--', 'true']);
	t.is(refused.exitCode, 3);
	t.regex(refused.stderr, /QEMU failed: .*no-such-option/);
});

test.serial('a refusal to enter the class is reported with its cause', async t => {
	const {stderr} = await run(['--', 'sh', '-c', 'AUFAIR_POLICY=42 /aufair/launch true']);
	t.regex(stderr, /policy 42: .* has no such policy\./);
});

testWith('gdb', '--gdb waits, and its command attaches', async t => {
	const child = run(['--gdb', '--aufair', '--', 'true']);
	const [command] = /gdb .*/.exec(await printed(child, /gdb .*\n/));
	const {stdout} = await execa(`${command} -batch -ex 'hbreak pick_task_aufair' -ex continue -ex delete -ex detach`, {
		shell: true,
	});
	t.regex(stdout, /Breakpoint 1, .*pick_task_aufair/);
	t.is((await child).exitCode, 0);
});

test.serial('a guest runs under ulimit -v, and doctor boots one', async t => {
	const via = ['sh', '-c', 'ulimit -v 8000000; exec "$@"', '-'];
	t.like(await run(['--', 'sh', '-c', 'cat; exit 7'], {via, input: 'tea'}), {stdout: 'tea', exitCode: 7});
	t.regex((await aufair(['doctor', '--kernel', image], {via})).stdout, /^works +a guest with /m);
});

test.serial('--get keeps an edit that was made on the host during the run', async t => {
	const cwd = writeFiles(scratch(t), {'data/notes': 'old', 'data/both': 'old'});
	const script = 'echo started; read line; printf guest | tee data/both > data/result';
	const child = run(['--with', 'data', '--get', 'data', '--', 'sh', '-c', script], {cwd, stdin: 'pipe'});
	await printed(child, /started/);
	writeFiles(cwd, {'data/notes': 'host', 'data/both': 'host'});
	child.stdin.end('\n');
	t.regex((await child).stderr, /data\/both has changed here/);
	t.deepEqual(snapshot(path.join(cwd, 'data')), {
		notes: 'host',
		both: 'host',
		'both.guest': 'guest',
		result: 'guest',
	});
});
