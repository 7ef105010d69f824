import path from 'node:path';
import test from 'ava';
import {snapshot, writeFiles} from '../helpers/files.js';
import {setUp} from '../helpers/build.js';

test('a tree that was built in works, and so does an output folder with a space', async t => {
	const {build, read} = setUp(
		t,
		{'.config': '', 'include/config/auto.conf': '', 'kernel/sched/made.c': 'stale', 'kernel/sched/.made.c.cmd': ''},
		'out é',
	);
	t.is((await build()).exitCode, 0);
	t.notRegex(read('bzImage'), /^stale/m);
});

test("a folder of the user's is never the place to build", async t => {
	const {cwd, build} = setUp(t);
	writeFiles(cwd, {'out/work/thesis.txt': 'mine'});
	t.deepEqual([(await build()).exitCode, (await build(['--out', 'my línux'])).exitCode], [2, 2]);
	t.deepEqual(snapshot(path.join(cwd, 'out/work')), {'thesis.txt': 'mine'});
});
