import test from 'ava';
import {firstError} from '../../kernel-build/kbuild.js';
import {aufair} from '../helpers/cli.js';
import {setUp} from '../helpers/build.js';

test('a compiler error is shown with the log, and aufair test tries the same build again', async t => {
	const {cwd, env, build} = setUp(t, {'kernel/sched/bad.c': 'error: expected tea\n'});
	for (const {exitCode, stderr} of [await build(), await aufair(['test', '--out', 'out'], {cwd, env})]) {
		t.is(exitCode, 3);
		t.regex(stderr, /\$ make -C .*\n\n.*bad\.c:1: error: expected tea[^]*log is in out\/build\.log/);
	}
});

test('the first compiler error is found in a long log', t => {
	const noise = '  CC      lib/a.o\n'.repeat(500);
	t.is(
		firstError(`${noise}a.c: In function 'f':\na.c:3:1: error: oh\n${noise}make: *** [a.o] Error 1\n`),
		"a.c: In function 'f':\na.c:3:1: error: oh\nmake: *** [a.o] Error 1",
	);
});
