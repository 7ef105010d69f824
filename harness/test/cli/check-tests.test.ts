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

test('a Makefile builds the tests, and cannot run them on the host, even without a sandbox', async t => {
	const mark = path.join(scratch(t), 'ran');
	const files = {
		'one.c': `#include <fcntl.h>\nint main(void) { return creat("${mark}", MODE) < 0; }\n`,
		'two.c': empty,
		Makefile: 'all:\n\tgcc -static -Werror -DMODE=0600 -o first one.c\n\t./first\ncheck:\n\t./first 3\n',
	};
	const {stdout} = await list(t, files, {PATH: `${fakeTools(t, {bwrap: 'exit 1'})}:${process.env.PATH}`});
	t.regex(stdout, /first +built by make.*\n +two +built by gcc.*\n +make check /);
	t.false(fs.existsSync(mark));
});

test("a compiler's error is shown where it is, and counts only if the compiler works", async t => {
	const files = {
		'a.c': 'int helper(void);\nint main(void) { return helper(); }\n',
		'b.c': 'int helper(void) { oops }\n',
	};
	const broken = await list(t, files);
	t.regex(broken.stdout, /a\.c does not compile:[^]*b\.c:1:\d+: error/);
	t.is(broken.exitCode, 1);

	const tools = fakeTools(t, {bwrap: 'exit 1', gcc: 'exit 1'});
	const {stderr, exitCode} = await list(t, files, {PATH: `${tools}:${process.env.PATH}`});
	t.regex(stderr, /gcc does not work on this host/);
	t.is(exitCode, 3);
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
