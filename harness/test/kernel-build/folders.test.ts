import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {setUp} from '../helpers/build.js';
import {snapshot, writeFiles} from '../helpers/files.js';

for (const name of ['config', 'vmlinux', 'bzImage', 'build.log']) {
	test(`a build replaces no ${name} that the user wrote, before or after an earlier build`, async t => {
		const {cwd, source, build, read} = setUp(t);
		const out = path.join(cwd, 'out');
		for (const edit of ['first', 'second']) {
			writeFiles(out, {[name]: '# mine\n'});
			writeFiles(source, {README: edit});
			const {exitCode, stderr} = await build();
			t.true(stderr.includes(`: out/${name}. Move that`), stderr);
			t.is(exitCode, 2);
			t.is(read(name), '# mine\n');

			fs.rmSync(path.join(out, name));
			t.is((await build()).exitCode, 0);
		}
	});
}

test('a build replaces none of its inputs, even if an earlier build wrote them', async t => {
	const {cwd, build} = setUp(t);
	await build();
	const before = snapshot(path.join(cwd, 'out'));
	for (const args of [
		['--config', 'out/config'],
		['--config', 'out/work/aufair-objects/.config'],
		['--source', 'out/work'],
	]) {
		t.like(await build(args), {exitCode: 2});
	}

	t.deepEqual(snapshot(path.join(cwd, 'out')), before);
});

test('an edit in the patched copy is not undone', async t => {
	const {cwd, build, read} = setUp(t);
	await build();
	fs.appendFileSync(path.join(cwd, 'out/work/kernel/sched/aufair.c'), '/* mine */\n');
	t.regex((await build(['--slice', '5'])).stderr, /edited since: out\/work\/kernel\/sched\/aufair\.c\./);
	t.regex(read('work/kernel/sched/aufair.c'), /mine/);
	fs.rmSync(path.join(cwd, 'out/work/kernel/sched/aufair.c'));
	t.is((await build(['--slice', '5'])).exitCode, 0);
});

test('a stored build without a list of its files is built again', async t => {
	const {cwd, source, build} = setUp(t);
	await build();
	fs.rmSync(path.join(cwd, 'out/.aufair'));
	writeFiles(source, {README: ''});
	t.regex((await build()).stdout, /is ready/);
});
