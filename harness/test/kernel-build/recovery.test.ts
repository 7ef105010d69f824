import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {aufairLine, processesWith, until} from '../helpers/cli.js';
import {writeFiles} from '../helpers/files.js';
import {onSmallDisk, testIfDiskCanFill} from '../helpers/full-disk.js';
import {setUp} from '../helpers/build.js';

for (const signal of ['SIGINT', 'SIGKILL']) {
	test(`after ${signal}, make is gone and the next build is whole`, async t => {
		const {cwd, build, read} = setUp(t);
		writeFiles(cwd, {'out/stall': ''});
		const child = build(['--', '-j1']);
		await until(() => fs.existsSync(path.join(cwd, 'out/stalled')));
		child.kill(signal);
		await child;
		await until(() => processesWith(cwd).length === 0);
		t.is((await build(['--', '-j1'])).exitCode, 0);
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
	const build = aufairLine('build', '--source', 'my línux', '--out', 'disk/out');
	fs.mkdirSync(path.join(cwd, 'disk'));
	for (const size of ['16k', '112k', '160k', '240k']) {
		const script = [build, 'echo $?', 'mount -o remount,size=9m disk', build].join('\n');
		const {stdout, stderr} = await execa(...onSmallDisk('disk', size, script), {cwd, env});
		t.regex(stderr, /no space left/i);
		t.is(stdout, '3\ndisk/out/bzImage is ready (Linux 6.12.3).');
	}
});
