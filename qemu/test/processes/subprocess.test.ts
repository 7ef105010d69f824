import test from 'ava';
import {processStatus} from '../../processes/status.js';
import {runProgram} from '../../processes/subprocess.js';

test('a child that does nothing is named, and ended', async t => {
	const message = /^sleep does not answer: it has done nothing for \d+ s/;
	await t.throwsAsync(runProgram('sleep', ['1000'], {}, {idleSeconds: 2}), {name: 'NoAnswer', message});
});

test("a lookup whose child spins is ended by that child's CPU time", async t => {
	const script = 'while :; do :; done & wait';
	await t.throwsAsync(runProgram('sh', ['-c', script], {}, {cpuSeconds: 0.1}), {message: /used 0\.1 s of CPU time/});
});

test('a process is read from /proc, until it is gone', async t => {
	const {stdout} = await runProgram('sh', ['-c', 'echo $$']);
	t.is(processStatus(Number(stdout)), undefined);
	t.like(processStatus(process.pid), {parent: process.ppid});
});
