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

test('a second output folder starts from the objects of the first, and builds what has changed since', async t => {
	const {cwd, source, build, read} = setUp(t);
	const compiledIn = out =>
		fs
			.readFileSync(path.join(cwd, out, 'build.log'), 'utf8')
			.match(/(?<=CC +)\w\S+/g)
			?.sort() ?? [];
	await build();
	t.regex((await build(['--out', 'second'])).stderr, /Starting from the objects in out\/work/);
	t.deepEqual(compiledIn('second'), []);
	t.is(fs.readFileSync(path.join(cwd, 'second/bzImage'), 'latin1'), read('bzImage'));

	fs.appendFileSync(path.join(source, 'kernel/sched/fair.c'), '/* edited */\n');
	await build(['--out', 'third']);
	t.deepEqual(compiledIn('third'), ['fair.o']);
	t.notRegex(read('bzImage'), /edited/);
	await build(['--out', 'fourth', '--no-reuse']);
	t.deepEqual(compiledIn('fourth'), compiledIn('out'));
});

for (const [what, spoil] of Object.entries({
	'is gone': work => fs.rmSync(work, {recursive: true}),
	'was cut short': work => fs.writeFileSync(path.join(work, 'aufair-objects/unfinished'), ''),
	'has lost a file': work => fs.rmSync(path.join(work, 'kernel/sched/aufair.c')),
})) {
	test(`if the first folder's build ${what}, the second starts from the source`, async t => {
		const {cwd, build, compiled} = setUp(t);
		await build(['--out', 'first']);
		spoil(path.join(cwd, 'first/work'));
		t.is((await build()).exitCode, 0);
		t.true(compiled().includes('core.o'));
	});
}
