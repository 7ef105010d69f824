import test from 'ava';
import {compileCommands} from '../../kernel-build/compile-commands.js';
import {scratch, writeFiles} from '../helpers/files.js';

test("clangd gets the user's own tree, and none of gcc's own flags", async t => {
	const flags = `-nostdinc -I../include -I./include -include ../k.h -fconserve-stack -DNAME='"a b"' -m64`;
	const objects = writeFiles(scratch(t), {
		'kernel/sched/.a.o.cmd': `savedcmd_a.o := ccache gcc ${flags} -c -o a.o ../a.c ; tool\n`,
		'kernel/sched/.built-in.a.cmd': 'savedcmd_kernel/sched/built-in.a := ar\n',
	});
	const [entry, ...others] = JSON.parse(await compileCommands('/my linux', objects));
	t.like(entry, {directory: objects, file: '/my linux/a.c'});
	t.deepEqual(
		entry.arguments.filter(word => !word.startsWith('-W')),
		['gcc', '-nostdinc', '-I/my linux/include', '-I./include', '-include', '/my linux/k.h'].concat([
			'-DNAME="a b"',
			'-m64',
			'-c',
			'/my linux/a.c',
		]),
	);
	t.deepEqual(others, []);
});
