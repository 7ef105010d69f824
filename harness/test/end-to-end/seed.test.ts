import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {split} from 'shlex';
import {aufair, image, run} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';

const testsIn = out => JSON.parse(fs.readFileSync(path.join(out, 'results/results.json'), 'utf8')).tests;

const suite = async (t, ...args) => {
	const out = scratch(t);
	const {stdout} = await aufair(['test', '--kernel', image, '--out', out, ...args]);
	return {stdout, out, tests: testsIn(out)};
};

const last = 'T2: pipe: 3 blocking tasks and';

test.serial('a seed gives a test the same order of turns, whatever ran before it', async t => {
	const orderWith = async (...args) =>
		(await suite(t, '--rules', '--match', last, ...args)).tests.find(({title}) => title.startsWith(last)).turns;
	const alone = await orderWith('--seed', '7');
	t.true(alone.order.length >= 100);
	t.deepEqual(await orderWith('--seed', '7', '--match', '^T1: 3 |^T2: nanosleep: 3'), alone);
	t.notDeepEqual(await orderWith('--seed', '8'), alone);
});

test.serial('a failure prints the command that repeats it, to the nanosecond', async t => {
	const {stdout, out, tests} = await suite(t, '--slice', '90', '--match', '^T3: each of 2', '--repeat', '2');
	t.true(
		stdout.includes(`To repeat it: ${tests[0].command}`) || stdout.includes(`To repeat it: ${tests[1].command}`),
	);
	t.regex(fs.readFileSync(path.join(out, 'results/junit.xml'), 'utf8'), /To repeat it: aufair test .*--seed \d+/);
	t.notDeepEqual(tests[0].timeline, tests[1].timeline);

	t.is((await aufair(split(tests[1].command).slice(1))).exitCode, 1);
	t.deepEqual(
		testsIn(out).map(({timeline}) => timeline),
		[tests[1].timeline],
	);
});

test.serial('run --seed --trace gives the same output and trace', async t => {
	const script = 'for i in 1 2 3; do yes > /dev/null & done; sleep 2; killall yes; od -N8 /dev/urandom; exit 4';
	const runWith = async seed => {
		const cwd = scratch(t);
		const {exitCode, stdout} = await run(['--seed', seed, '--aufair', '--trace', '--', 'sh', '-c', script], {cwd});
		t.is(exitCode, 4);
		return {stdout, trace: fs.readFileSync(path.join(cwd, 'build/trace/run.jsonl'), 'utf8')};
	};

	const [first, again, other] = await Promise.all(['1', '1', '2'].map(seed => runWith(seed)));
	t.deepEqual(again, first);
	t.not(other.stdout, first.stdout);
	t.not(other.trace, first.trace);
});

test.serial('a time-out ends a seeded program, and its trace is kept', async t => {
	const args = ['--seed', '1', '--aufair', '--trace', '--timeout', '1', '--', 'sh', '-c', 'while :; do :; done'];
	const {exitCode, stderr} = await run(args, {cwd: scratch(t)});
	t.is(exitCode, 124);
	t.regex(stderr, /The guest's tasks:[^]*picks.* follow the rules/);
});

test.serial('what cannot repeat is refused, and input is not silently dropped', async t => {
	const several = await run(['--seed', '1', '--cpus', '4', '--', 'true']);
	t.is(several.exitCode, 2);
	t.regex(several.stderr, /A seed needs one CPU/);
	t.regex((await run(['--seed', '1', '--', 'cat'], {input: 'x'})).stderr, /gets no input/);
});
