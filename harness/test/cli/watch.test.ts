import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {lastFailures} from '../../runner/last-failures.js';
import {planOf} from '../../runner/plan.js';
import {setUp} from '../helpers/build.js';
import {aufair, printed} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';

test("--watch builds a student's tree again after each save, however its files are laid out", async t => {
	const own = {'kernel/sched/mine.c': 'error: first\n', 'include/uapi/linux/sched.h': '#define SCHED_AUFAIR 9\n'};
	const {cwd, env, source, build} = setUp(t, own);
	t.regex((await build()).stderr, /built as it stands/);
	const child = aufair(['test', '--rules', '--watch', '--out', 'out'], {cwd, env});
	t.teardown(() => child.kill());
	await printed(child, /error: first[^]*Waiting for a change|Waiting for a change[^]*error: first/);
	fs.writeFileSync(path.join(source, 'kernel/sched/mine.c'), 'error: second\n');
	await printed(child, /error: second/);
	child.kill('SIGINT');
	t.is((await child).exitCode, 130);
});

test('the last failures come first, and then what never ran', async t => {
	const titles = first => planOf({rules: true, match: [], repeat: 1, first}).map(({title}) => title);
	const usual = titles();
	const tests = [
		{title: usual[9], status: 'failed', notRun: true},
		{title: usual[3], status: 'passed'},
		{title: usual[20], status: 'failed'},
	];
	const out = writeFiles(scratch(t), {'results/results.json': JSON.stringify({tests})});
	t.deepEqual(titles(await lastFailures(out)).slice(0, 4), [usual[20], usual[9], usual[0], usual[1]]);
	t.deepEqual(await lastFailures(scratch(t)), []);
});
