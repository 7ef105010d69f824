import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {run} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

const fixtures = path.resolve('harness/test/fixtures');

test.serial("several C files make the exercise's own call, and find what ordinary programs use", async t => {
	const args = ['ordinary.c', 'services.c', '--cflags', `-DGREETING='"a b"' -lrt`, '--', 'other.c'];
	t.like(await run(args, {cwd: fixtures}), {exitCode: 0, stdout: 'policy 8, a b, other.c, 3', stderr: ''});
});

test.serial('libraries are found by $ORIGIN, by LD_LIBRARY_PATH and by dlopen()', async t => {
	const main = 'int main() { int (*c)() = dlsym(dlopen("libc3.so", RTLD_NOW), "c3"); return a1() + b2() + c(); }';
	const cwd = writeFiles(scratch(t), {
		'app/bin/main.c': `#include <dlfcn.h>\nint a1(), b2();\n${main}`,
		'app/lib/.keep': '',
		'more/.keep': '',
	});
	for (const [name, folder, value] of [
		['a1', 'app/lib', 1],
		['b2', 'more', 20],
		['c3', 'more', 100],
	]) {
		const input = `int ${name}() { return ${value}; }`;
		await execa('gcc', ['-shared', '-xc', '-', '-o', `${folder}/lib${name}.so`], {cwd, input});
	}

	const linking = ['-Lapp/lib', '-la1', '-Lmore', '-lb2', '-Wl,-rpath,$ORIGIN/../lib'];
	await execa('gcc', ['app/bin/main.c', '-o', 'app/bin/main', ...linking], {cwd});
	fs.symlinkSync('app/bin/main', path.join(cwd, 'link'));
	t.like(await run(['./link'], {cwd, env: {LD_LIBRARY_PATH: 'more'}}), {exitCode: 121, stderr: ''});
});

test.serial('a script has its interpreter, its files and its helpers, and its results come back', async t => {
	const main = [
		'#!/bin/bash',
		'words=($(< "my data/é.txt"))',
		'mkdir -p out/deep',
		'ln -s /etc/passwd out/link',
		'$(dirname "$0")/helper ${words[1]} > out/deep/a',
		'getconf PAGESIZE > /tmp/b',
	];
	const cwd = writeFiles(scratch(t), {
		'bin/main': Buffer.from(main.join('\n')),
		'bin/helper': '#!/usr/bin/env sh\necho $1',
		'my data/é.txt': 'one two',
		'out/mine': 'kept',
	});
	fs.chmodSync(path.join(cwd, 'bin/helper'), 0o755);
	const before = snapshot(cwd);
	const withOptions = ['bin', 'my data', 'getconf'].flatMap(name => ['--with', name]);
	const {exitCode, stderr} = await run(
		[...withOptions, '--get', 'out', '--get', 'absent', '--get', '/tmp/b', 'bin/main'],
		{cwd},
	);
	t.regex(
		stderr,
		/^aufair: Links .* stay in the guest: link\naufair: Cannot get absent: the guest has no such file or folder\.$/,
	);
	t.is(exitCode, 2);
	t.deepEqual(snapshot(cwd), {...before, 'out/deep/a': 'two\n', b: '4096\n'});
});

testWith('perl', 'an interpreter has its standard library', async t => {
	const cwd = writeFiles(scratch(t), {script: '#!/usr/bin/env perl\nuse strict; use POSIX; print floor(7.5);'});
	t.like(await run(['script'], {cwd}), {exitCode: 0, stdout: '7'});
});

const picksIn = stderr => Number(/^(\d+) picks.* follow the rules/m.exec(stderr)?.[1]);

testWith('rt-app', 'rt-app runs in the class with its JSON file', async t => {
	const job = {
		tasks: {job: {instance: 2, run: 100, sleep: 1000}},
		global: {calibration: 100, logdir: '.', duration: 2},
	};
	const cwd = writeFiles(scratch(t), {'job.json': JSON.stringify(job)});
	const args = [
		'--counted',
		'--stay',
		'--trace',
		'--with',
		'job.json',
		'--get',
		'rt-app-job-1.log',
		'rt-app',
		'--',
		'job.json',
	];
	const {exitCode, stderr} = await run(args, {cwd});
	t.is(exitCode, 0);
	const rounds = fs.readFileSync(path.join(cwd, 'rt-app-job-1.log'), 'utf8').split('\n').length;
	t.true(rounds > 100 && picksIn(stderr) > rounds, `${rounds} rounds, and ${stderr}`);
});

testWith('cyclictest', 'with --stay, cyclictest measures the class', async t => {
	const {stdout, stderr} = await run(['--counted', '--stay', '--trace', 'cyclictest', '--', '-ql', '300'], {
		cwd: scratch(t),
	});
	t.regex(stdout, /C: +300 Min/);
	t.true(picksIn(stderr) > 300, stderr);
});

const stressors = ['eventfd', 'mq', 'msg', 'sem-sysv'].flatMap(name => [`--${name}`, '1', `--${name}-ops`, '20']);

for (const [program, args, output] of [
	['hackbench', ['-g', '1', '-l', '10'], /^Time: /m],
	['pmqtest', ['-ql', '50'], /Cycles 50/],
	['perf', ['sched', 'record', '-o', 'perf.data', 'true'], /Captured and wrote .* samples/],
	['stress-ng', [...stressors, '--metrics-brief'], /eventfd +[1-9][^]* mq +[1-9][^]* msg +[1-9][^]*sem-sysv +[1-9]/],
	['top', ['-bn1'], /PID USER +PR/],
]) {
	testWith(program, `${program} runs in the class`, async t => {
		const {exitCode, all} = await run(['--aufair', '--cpus', '2', program, '--', ...args], {all: true});
		t.regex(all, output);
		t.is(exitCode, 0);
	});
}

testWith('python3', 'a script has the packages of its virtual environment, also behind a shim', async t => {
	const cwd = writeFiles(scratch(t), {'main.py': '#!/usr/bin/env python3\nimport tea\nprint(tea.kind)\n'});
	await execa('python3', ['-m', 'venv', '--without-pip', 'venv'], {cwd});
	const [version] = fs.readdirSync(path.join(cwd, 'venv/lib'));
	// pyenv's shims are such scripts, which start the real interpreter by way of many host programs.
	writeFiles(cwd, {
		[`venv/lib/${version}/site-packages/tea.py`]: 'kind = "green"\n',
		'shims/python3': `#!/bin/sh\nexec "$(cat ${cwd}/shims/choice)" "$@"\n`,
		'shims/choice': `${cwd}/venv/bin/python3`,
	});
	fs.chmodSync(path.join(cwd, 'shims/python3'), 0o755);
	for (const folder of ['venv/bin', 'shims']) {
		const env = {PATH: `${cwd}/${folder}:${process.env.PATH}`};
		t.like(await run(['main.py'], {cwd, env}), {stdout: 'green', stderr: ''});
	}
});
