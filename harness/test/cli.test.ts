import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {lineOf} from '../../kernel-patch/lines/index.js';
import {inventedTree} from '../../kernel-patch/test/helpers/tree.js';
import {aufair} from './helpers/cli.js';
import {scratch, snapshot, writeFiles} from './helpers/files.js';

test('every command has help with an example', async t => {
	for (const command of ['patch', 'build', 'test', 'run', 'shell', 'replay', 'doctor']) {
		const {exitCode, stdout} = await aufair([command, '--help']);
		t.is(exitCode, 0);
		t.true(stdout.includes(`Examples:\n  aufair ${command}`));
	}
});

for (const [words, message] of [
	[['bake'], /unknown command 'bake'/],
	[['patch'], /--source/],
	[['patch', '--source', '.', '--apply', '--revert'], /cannot be used with/],
	[['patch', '--source', '.', '--slice', 'long'], /--slice.*'long'.*whole number/],
	[['build', 'linux.tar.xz'], /goes after --source/],
	[['build', '--config', 'absent.config'], /Cannot read the configuration fragment/],
	[['test', '--match', 'no such title'], /No test matches/],
	[['test', '--match', '('], /regular expression/],
	[['test', '--kernel', 'package.json'], /not a Linux kernel image/],
	[['run'], /Nothing to run/],
	[['run', '--cpus', '0', '--', 'true'], /--cpus.*1 to 16/],
	[['run', '--memory', '1M', '--', 'true'], /--memory.*64M/],
	[['run', './absent.c'], /no file or program/],
	[['run', 'package.json'], /neither a C file/],
]) {
	test(`aufair ${words.join(' ')} exits 2`, async t => {
		const {exitCode, stderr} = await aufair(words);
		t.is(exitCode, 2);
		t.regex(stderr, message);
	});
}

test('patch prints, saves, checks, applies and reverts', async t => {
	const tree = inventedTree(lineOf('2.6.34'));
	const cwd = scratch(t);
	const source = writeFiles(path.join(cwd, 'linux'), tree);
	const patch = (...words) => aufair(['patch', '--source', 'linux', ...words], {cwd, encoding: 'latin1', stripFinalNewline: false});
	await patch('-o', 'a.diff');
	t.is((await patch()).stdout, fs.readFileSync(path.join(cwd, 'a.diff'), 'latin1'));
	const statuses = [];
	for (const flag of ['--check', '--revert', '--apply', '--check', '--apply', '--revert']) {
		statuses.push((await patch(flag)).exitCode);
	}

	t.deepEqual(statuses, [0, 2, 0, 2, 2, 0]);
	t.deepEqual(snapshot(source), tree);
});

test('--rules lists no test of a decision, and --match narrows the list', async t => {
	const list = async (...words) => (await aufair(['test', '--list', ...words])).stdout.split('\n');
	t.deepEqual([...new Set((await list('--rules')).map(title => title.split(':')[0]))].sort(), ['R1', 'R7', 'R8', 'S2', 'T1', 'T2', 'T3', 'T4']);
	t.deepEqual([...new Set((await list('--match', '^t3', '--match', '^D8')).map(title => title.slice(0, 2)))], ['T3', 'D8']);
});

test('doctor names what is missing, and the command that installs it', async t => {
	const {exitCode, stdout} = await aufair(['doctor'], {env: {PATH: scratch(t)}});
	t.is(exitCode, 3);
	t.regex(stdout, /missing {2}qemu-system-x86_64[^]*apt-get install .*qemu-system-x86 /);
});
