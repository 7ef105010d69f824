import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {aufair, aufairLine, image, printed} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

const run = (words, options?) => aufair(['run', '--kernel', image, ...words], options);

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

testWith('hackbench', 'a host program brings its libraries', async t => {
	const {exitCode, stdout} = await run(['--aufair', '--cpus', '2', 'hackbench', '--', '-g', '1', '-l', '10']);
	t.is(exitCode, 0);
	t.regex(stdout, /^Time: /m);
});

testWith('script', 'the shell is interactive on a terminal', async t => {
	const command = aufairLine('shell', '--kernel', image);
	const child = execa('script', ['-qec', `stty rows 31 cols 91; ${command}`, '/dev/null'], {
		reject: false,
		env: {TERM: 'dumb'},
	});
	await printed(child, /# /);
	child.stdin.write('stty size; echo started$((1 + 1)); cat\n');
	await printed(child, /31 91\s+started2/);
	child.stdin.write('\u0004exit 9\n');
	t.is((await child).exitCode, 9);
});

testWith('gdb', '--gdb waits, and its command attaches', async t => {
	const child = run(['--gdb', '--aufair', '--', 'true']);
	const [command] = /gdb .*/.exec(await printed(child, /gdb .*\n/));
	const {stdout} = await execa(
		`${command} -batch -ex 'hbreak pick_next_task_aufair' -ex continue -ex delete -ex detach`,
		{shell: true},
	);
	t.regex(stdout, /Breakpoint 1, .*pick_next_task_aufair/);
	t.is((await child).exitCode, 0);
});
