import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {fakeTools} from '../helpers/course.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

const empty = 'int main(void) { return 0; }\n';

const list = async (t, files, env = {}) => {
	const cwd = writeFiles(scratch(t), files);
	const before = snapshot(cwd);
	const result = await aufair(['check-tests', '.', '--list'], {cwd, env});
	t.deepEqual(snapshot(cwd), before);
	return result;
};

test('programs, shared files and scripts are found, and the rest is left alone', async t => {
	const {stdout, exitCode} = await list(t, {
		'src/a.c': '#include "util.h"\r\nint main()\r\n{ return helper(); }\r\n',
		'src/b.c': '#include <sched.h>\nmain() { cpu_set_t s; CPU_ZERO(&s); return SCHED_AUFAIR; }\n',
		'src/util.c': '/* int main() { } */\nint helper(void) { return 0; }\n',
		'include/util.h': 'int helper(void);\n',
		'aufair.c': '#include "sched.h"\n#error only for the kernel\n',
		'all.sh': 'for t in src/*; do $t; done\n',
		'plot.py': 'import matplotlib\n',
	});
	t.deepEqual(stdout.match(/^ {2}\S+/gm), ['  src/a', '  src/b', '  all.sh']);
	t.is(exitCode, 0);
});

test('--list runs neither a Makefile nor a compiler, even if it is told to trust them', async t => {
	const mark = path.join(scratch(t), 'ran');
	const files = {'one.c': empty, Makefile: `MARK := $(shell touch ${mark})\n`};
	const PATH = `${fakeTools(t, {gcc: `touch ${mark}`})}:${process.env.PATH}`;
	const {stdout} = await list(t, files, {PATH, AUFAIR_TRUST: '1'});
	t.regex(stdout, /one +built by make or gcc[^]*The Makefile was not run/);
	t.false(fs.existsSync(mark));
});

test('aufair-tests.yml lists the tests instead, and bad input is refused', async t => {
	const {stdout} = await list(t, {'a.c': empty, 'aufair-tests.yml': 'tests:\n  - ./a 3\n  - ./a 120\n'});
	t.regex(stdout, /^Found 2 tests.*\n +\.\/a 3 +as listed\n +\.\/a 120 +as listed$/);
	for (const [files, message] of [
		[{'a.c': empty, 'aufair-tests.yml': 'test: a\n'}, /aufair-tests\.yml: .*"test"/],
		[{'notes.txt': 'Later.\n'}, /has no tests/],
		[{Makefile: 'PATCHLEVEL = 12\n', 'init/Kconfig': ''}, /is a kernel tree.*tools\/testing\/aufair/],
	]) {
		const {stderr, exitCode} = await list(t, files);
		t.regex(stderr, message);
		t.is(exitCode, 2);
	}
});
