import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {aufairLine, image, printed, until} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {onSmallDisk, testIfDiskCanFill} from '../helpers/full-disk.js';
import {marked} from '../helpers/tagged-qemu.js';

const [, firstCore] = /Cpus_allowed_list:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'));
const onOneCore = ['taskset', '--cpu-list', firstCore];
const resultsIn = out => JSON.parse(fs.readFileSync(path.join(out, 'results/results.json'), 'utf8'));

for (const signal of ['SIGINT', 'SIGKILL']) {
	test.serial(`after ${signal} in the suite, no QEMU is left and the next run clears up`, async t => {
		const out = scratch(t);
		const {child, qemus} = marked('test', ['--out', out, '--match', '^Stress', '--stress', '1000']);
		await until(() => qemus().length > 0);
		child.kill(signal);
		await child;
		await until(() => qemus().length === 0);
		t.is((await marked('test', ['--out', out, '--match', '^S2: bad']).child).exitCode, 0);
		t.deepEqual(fs.readdirSync(out).sort(), ['results', 'results.lock']);
	});
}

test.serial('a guest that dies costs one test, and an interrupted run keeps its results so far', async t => {
	const out = scratch(t);
	// On one core, the suite has one guest at a time. With --ssh that guest is reused, so the kill cannot hit a QEMU
	// that is still restoring a snapshot.
	const args = ['--out', out, '--match', '^T3: each of 2', '--repeat', '1000', '--ssh'];
	const {child, qemus} = marked('test', args, '', {via: onOneCore});
	t.teardown(() => child.kill());
	await printed(child, /✔/);
	await until(() => qemus().length > 0);
	process.kill(qemus()[0], 'SIGKILL');
	await printed(child, /✘[^]*✔/);
	child.kill('SIGINT');

	t.is((await child).exitCode, 130);
	const {abort, tests} = resultsIn(out);
	t.is(abort, 'It was interrupted.');
	t.regex(tests.map(({status, notRun}) => (notRun ? 'n' : status[0])).join(''), /^p+fp+n+$/);
	t.regex(tests.find(({status}) => status === 'failed').message, /QEMU was killed/);
	t.like(tests.at(-1), {status: 'failed', message: 'No result: the run ended first.'});
	await until(() => qemus().length === 0);
});

test.serial('a kernel without AUFAIR is named, and exits 1', async t => {
	const {exitCode, stderr} = await marked('test', ['--out', scratch(t), '--policy', '42']).child;
	t.is(exitCode, 1);
	t.regex(stderr, /has no AUFAIR: .* refuses policy 42 with EINVAL/);
});

test.serial('a wrong slice fails its test, and without tracepoints the replay is skipped', async t => {
	const out = scratch(t);
	const {exitCode, stdout} = await marked(
		'test',
		['--out', out, '--slice', '90', '--match', '^T3: each of 2|^Replay: 120'],
		'initcall_blacklist=tracer_init_tracefs',
	).child;
	t.is(exitCode, 1);
	t.regex(stdout, /skipped: the kernel has no AUFAIR tracepoints/);
	t.regex(stdout, /a typical turn lasts 100\.0 ticks; it should last 90\n.*\(R7\): The slice has another length/);
	t.regex(stdout, /0 passed, 1 failed, 1 skipped$/);
	t.like(resultsIn(out).tests[0], {cause: {id: 'slice-length'}, timeline: {unit: 'ns', marked: 0}});
});

test.serial('two runs at once both pass, and leave whole results', async t => {
	const out = scratch(t);
	const both = await Promise.all([1, 2].map(() => marked('test', ['--out', out, '--match', '^Replay: 5 ']).child));
	t.deepEqual(
		both.map(({exitCode}) => exitCode),
		[0, 0],
	);
	t.deepEqual(fs.readdirSync(path.join(out, 'results')).sort(), [
		'.aufair',
		'console.log',
		'junit.xml',
		'report.html',
		'results.json',
		'traces',
	]);
	t.like(resultsIn(out), {format: 'aufair-results', version: 1, configuration: {hz: 1000, policy: 8}});
	t.regex(resultsIn(out).command, /^aufair test --kernel .* --match '\^Replay: 5 '/);
});

test.serial("a folder of the user's that is called results is kept", async t => {
	const out = writeFiles(scratch(t), {'results/thesis.txt': 'mine'});
	t.is((await marked('test', ['--out', out]).child).exitCode, 2);
	t.true(fs.existsSync(path.join(out, 'results/thesis.txt')));
});

testIfDiskCanFill(test.serial, 'a full disk under the results is named, and the next run recovers', async t => {
	const out = scratch(t);
	const attempt = [
		`${aufairLine('test', '--kernel', image, '--out', out, '--match', '^S2: bad')} > /dev/null`,
		'echo $?',
	];
	const script = [...attempt, `mount -o remount,size=50m "${out}"`, ...attempt].join('\n');
	const {stdout, stderr} = await execa(...onSmallDisk(out, '100k', script));
	t.is(stdout, '3\n0');
	t.regex(stderr, /no space left/);
});
