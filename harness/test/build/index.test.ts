import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {apply} from '../../../kernel-patch/index.js';
import {snapshot, writeFiles} from '../helpers/files.js';
import {setUp} from '../helpers/build.js';

test('it builds a patched copy, and again only what changed', async t => {
	const {source, build, read, compiled} = setUp(t);
	const before = snapshot(source);
	t.is((await build()).stdout, 'out/bzImage is ready (Linux 6.12.3).');
	t.regex(read('bzImage'), /DEFINE_SCHED_CLASS\(aufair\)/);
	t.deepEqual(snapshot(source), before);
	t.like(await build(), {stdout: 'out/bzImage is up to date (Linux 6.12.3).', stderr: ''});

	fs.appendFileSync(path.join(source, 'kernel/sched/fair.c'), '/* edited */\n');
	writeFiles(source, {'kernel/sched/new.c': ''});
	await build();
	t.deepEqual(compiled(), ['fair.o', 'new.o']);
});

test('a tree with AUFAIR is built as it stands, with its parameters', async t => {
	const {source, build, read} = setUp(t);
	await apply({source, slice: 20});
	fs.appendFileSync(path.join(source, 'kernel/sched/aufair.c'), '/* mine */\n');
	const before = snapshot(source);
	t.regex((await build()).stderr, /built as it stands/);
	t.regex(read('bzImage'), /\/\* mine \*\//);
	t.deepEqual(JSON.parse(read('build.json')).built.parameters, {weights: 100, slice: 20, policy: 8});
	t.deepEqual(snapshot(source), before);
	t.like(await build(['--slice', '30']), {exitCode: 2});
});

test('an archive builds, and a truncated one is refused', async t => {
	const {cwd, build} = setUp(t);
	await execa('tar', ['-cJf', 'a.tar.xz', 'my línux'], {cwd});
	t.is((await build(['--source', 'a.tar.xz'])).exitCode, 0);
	fs.truncateSync(path.join(cwd, 'a.tar.xz'), 500);
	const {exitCode, stderr} = await build(['--source', 'a.tar.xz']);
	t.is(exitCode, 2);
	t.regex(stderr, /truncated/);
});

test('of two builds at once, one builds', async t => {
	const {build} = setUp(t);
	const both = await Promise.all([build(), build()]);
	t.deepEqual(both.map(({stdout}) => /ready|up to date/.exec(stdout)?.[0]).sort(), ['ready', 'up to date']);
});
