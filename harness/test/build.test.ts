import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {apply} from '../../kernel-patch/index.js';
import {lineOf} from '../../kernel-patch/lines/index.js';
import {inventedTree} from '../../kernel-patch/test/helpers/tree.js';
import {packaged} from '../system/paths.js';
import {aufair, processesWith, until} from './helpers/cli.js';
import {scratch, snapshot, writeFiles} from './helpers/files.js';
import {onSmallDisk, testIfDiskCanFill} from './helpers/full-disk.js';

const setUp = (t, files = {}, out = 'out') => {
	const cwd = scratch(t);
	const tree = inventedTree(lineOf('6.12'));
	const source = writeFiles(path.join(cwd, 'my línux'), {...tree, Makefile: tree.Makefile + fs.readFileSync('harness/test/helpers/kbuild.mk'), ...files});
	const env = {XDG_CACHE_HOME: path.join(cwd, 'cache')};
	const read = name => fs.readFileSync(path.join(cwd, out, name), 'latin1');
	return {
		cwd, source, env, read,
		build: (words = [], more = {}) => aufair(['build', '--source', 'my línux', '--out', out, ...words], {cwd, env: {...env, ...more}}),
		compiled: () => [...read('build.log').matchAll(/CC +(\S+)/g)].map(([, name]) => name).sort(),
	};
};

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

test('a tree that was built in works, and so does an output folder with a space', async t => {
	const {build, read} = setUp(t, {'.config': '', 'include/config/auto.conf': '', 'kernel/sched/made.c': 'stale', 'kernel/sched/.made.c.cmd': ''}, 'out é');
	t.is((await build()).exitCode, 0);
	t.notRegex(read('bzImage'), /^stale/m);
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

test('CC, make arguments and fragments pass through', async t => {
	const {cwd, build, read} = setUp(t);
	writeFiles(cwd, {'a.config': 'CONFIG_EXTRA=y\r\nCONFIG_SMP=n\r\n'});
	await build(['--config', 'a.config', '--', 'FLAVOUR=mint', '-j', '1'], {CC: 'env gcc'});
	t.regex(read('bzImage'), /^env gcc mint\n/);
	t.regex(read('config'), /^CONFIG_EXTRA=y\n# CONFIG_SMP is not set$/m);
});

test('an option that does not reach .config is named, and the last image stays', async t => {
	const {cwd, build, read} = setUp(t);
	await build();
	const before = [read('bzImage'), read('build.json')];
	writeFiles(cwd, {'a.config': 'CONFIG_UNKNOWN=y\n'});
	const {exitCode, stderr} = await build(['--config', 'a.config']);
	t.is(exitCode, 2);
	t.regex(stderr, /CONFIG_UNKNOWN: asked for y, got n/);
	t.deepEqual([read('bzImage'), read('build.json')], before);
});

test('a compiler error is shown with the log, and aufair test tries the same build again', async t => {
	const {cwd, env, build} = setUp(t, {'kernel/sched/bad.c': 'error: expected tea\n'});
	for (const {exitCode, stderr} of [await build(), await aufair(['test', '--out', 'out'], {cwd, env})]) {
		t.is(exitCode, 3);
		t.regex(stderr, /\$ make -C .*\n\n.*bad\.c:error: expected tea[^]*log is in out\/build\.log/);
	}
});

test('a folder of the user\'s is never the place to build', async t => {
	const {cwd, build} = setUp(t);
	writeFiles(cwd, {'out/work/thesis.txt': 'mine'});
	t.deepEqual([(await build()).exitCode, (await build(['--out', 'my línux'])).exitCode], [2, 2]);
	t.deepEqual(snapshot(path.join(cwd, 'out/work')), {'thesis.txt': 'mine'});
});

test('of two builds at once, one builds', async t => {
	const {build} = setUp(t);
	const both = await Promise.all([build(), build()]);
	t.deepEqual(both.map(({stdout}) => /ready|up to date/.exec(stdout)?.[0]).sort(), ['ready', 'up to date']);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
	test(`after ${signal}, make is gone and the next build is whole`, async t => {
		const {cwd, build, read} = setUp(t);
		const child = build([], {STALL: path.join(cwd, 'stalled')});
		await until(() => fs.existsSync(path.join(cwd, 'stalled')));
		child.kill(signal);
		await child;
		await until(() => processesWith(cwd).length === 0);
		t.is((await build()).exitCode, 0);
		t.notRegex(read('bzImage'), /^half$/m);
	});
}

test('an object that a crash left half-written is made again', async t => {
	const {cwd, build, source, compiled} = setUp(t);
	await build();
	writeFiles(path.join(cwd, 'out/work/aufair-objects'), {unfinished: '', 'core.o': 'half', '.fair.o.cmd': 'cut sho'});
	writeFiles(source, {README: ''});
	await build();
	t.deepEqual(compiled(), ['core.o', 'fair.o']);
});

testIfDiskCanFill(test, 'a full disk at any point is named, and the next build recovers', async t => {
	const {cwd, env} = setUp(t);
	const build = `"${process.execPath}" "${packaged('harness/bin/aufair.js')}" build --source 'my línux' --out disk/out`;
	fs.mkdirSync(path.join(cwd, 'disk'));
	for (const size of ['16k', '112k', '160k', '240k']) {
		const script = `${build}; echo $?; mount -o remount,size=9m disk && ${build}`;
		const {stdout, stderr} = await execa(...onSmallDisk('disk', size, script), {cwd, env});
		t.regex(stderr, /no space left/i);
		t.is(stdout, '3\ndisk/out/bzImage is ready (Linux 6.12.3).');
	}
});
