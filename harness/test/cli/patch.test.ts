import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {aufair, aufairLine} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {onSmallDisk, testIfDiskCanFill} from '../helpers/full-disk.js';

test('patch prints, saves, checks, applies and reverts', async t => {
	const tree = inventedTree(await lineOf('2.6.34'));
	const cwd = scratch(t);
	const source = writeFiles(path.join(cwd, 'linux'), tree);
	const patch = (...args) =>
		aufair(['patch', '--source', 'linux', ...args], {cwd, encoding: 'latin1', stripFinalNewline: false});
	await patch('-o', 'a.diff');
	t.is((await patch()).stdout, fs.readFileSync(path.join(cwd, 'a.diff'), 'latin1'));
	const statuses = [];
	for (const flag of ['--check', '--revert', '--apply', '--check', '--apply', '--revert']) {
		statuses.push((await patch(flag)).exitCode);
	}

	t.deepEqual(statuses, [0, 2, 0, 2, 2, 0]);
	t.deepEqual(snapshot(source), tree);
});

test('--series writes four patches, and replaces none that differs', async t => {
	const cwd = scratch(t);
	writeFiles(path.join(cwd, 'linux'), inventedTree(await lineOf('6.12')));
	const series = (...args) => aufair(['patch', '--source', 'linux', '--series', ...args], {cwd});
	const names = (await series('out/new')).stdout.split('\n');
	t.deepEqual(
		names.map(name => /^Subject: (\[.*\])/m.exec(fs.readFileSync(path.join(cwd, name), 'latin1'))[1]),
		[1, 2, 3, 4].map(number => `[PATCH ${number}/4]`),
	);
	t.is((await series('out/new')).exitCode, 0);

	fs.appendFileSync(path.join(cwd, names[2]), 'mine\n');
	const before = snapshot(cwd);
	t.regex((await series('out/new')).stderr, /0003-.* exists, with other contents/);
	t.regex((await series('linux/Makefile')).stderr, /Cannot write the series to the folder linux\/Makefile/);
	t.is((await series('other', '--starter')).exitCode, 2);
	t.deepEqual(snapshot(cwd), before);
});

const killAtRename = `
const fs = require('fs'), {renameSync} = fs;
let left = Number(process.env.RENAMES);
fs.renameSync = (...args) => (left-- === 0 && process.kill(process.pid, 'SIGKILL'), renameSync(...args));
`;

const setUpKills = async t => {
	const tree = inventedTree(await lineOf('6.12'));
	const cwd = writeFiles(scratch(t), {'kill.cjs': killAtRename});
	const source = writeFiles(path.join(cwd, 'linux'), tree);
	const patch = (args, env?) => aufair(['patch', '--source', 'linux', ...args], {cwd, env});
	const killed = async (flag, renames) => {
		const {signal} = await patch([flag], {NODE_OPTIONS: '--require ./kill.cjs', RENAMES: `${renames}`});
		t.is(signal, 'SIGKILL');
		t.deepEqual(
			Object.keys(tree).filter(name => !fs.existsSync(path.join(source, name))),
			[],
		);
	};

	return {tree, source, patch, killed};
};

test('a killed --apply or --revert loses no file, and the next one starts from a whole tree', async t => {
	const {tree, source, patch, killed} = await setUpKills(t);
	await patch(['--apply']);
	const patched = snapshot(source);
	for (const renames of [0, 1, 9]) {
		await killed('--revert', renames);
		t.is((await patch(['--revert'])).exitCode, 0);
		t.deepEqual(snapshot(source), tree);
		await killed('--apply', renames);
		t.is((await patch(['--apply'])).exitCode, 0);
		t.deepEqual(snapshot(source), patched);
	}
});

test('a half-patched tree is not built, and an edit made in it is not undone', async t => {
	const {tree, source, patch, killed} = await setUpKills(t);
	await killed('--apply', 9);
	t.regex((await aufair(['build', '--source', source, '--out', scratch(t)])).stderr, /is half patched/);

	const edited = Object.keys(tree).find(name => snapshot(source)[name] !== tree[name]);
	const unedited = snapshot(source)[edited];
	writeFiles(source, {[edited]: `${unedited}mine\n`});
	t.regex((await patch(['--revert'])).stderr, /was edited after an interrupted change/);
	t.regex(snapshot(source)[edited], /mine\n$/);

	writeFiles(source, {[edited]: unedited});
	t.is((await patch(['--revert'])).exitCode, 0);
	t.deepEqual(snapshot(source), tree);
});

test('--revert does not report success for a tree that has lost a patched file', async t => {
	const {tree, source, patch} = await setUpKills(t);
	await patch(['--apply']);
	fs.rmSync(path.join(source, 'kernel/sched/core.c'));
	const {exitCode, stderr} = await patch(['--revert', '--base', writeFiles(scratch(t), tree)]);
	t.regex(stderr, /kernel\/sched\/core\.c: missing/);
	t.is(exitCode, 2);
});

test('-o may not name an input, and follows a link', async t => {
	const {tree, source, patch} = await setUpKills(t);
	fs.linkSync(path.join(source, 'Makefile'), path.join(source, '../alias'));
	for (const output of ['linux/kernel/sched/core.c', 'alias']) {
		t.like(await patch(['-o', output]), {exitCode: 2});
	}

	t.deepEqual(snapshot(source), tree);
	const folder = writeFiles(scratch(t), {target: ''});
	fs.symlinkSync('target', path.join(folder, 'link'));
	await patch(['-o', path.join(folder, 'link')]);
	t.regex(snapshot(folder).target, /^diff --git/m);
});

testIfDiskCanFill(test, 'a full disk gives status 3, and leaves the tree as it was', async t => {
	const {source} = await setUpKills(t);
	const cwd = path.dirname(source);
	fs.mkdirSync(path.join(cwd, 'disk'));
	const script = [
		'cp -r linux disk',
		'head -c 9000000 /dev/zero > disk/rest',
		aufairLine('patch', '--source', 'disk/linux', '--apply'),
		'echo $?',
		'diff -r linux disk/linux',
	];
	const {stdout, stderr} = await execa(...onSmallDisk('disk', '1m', script.join('\n')), {cwd});
	t.regex(stderr, /left as it was: ENOSPC/);
	t.is(stdout, '3');
});
