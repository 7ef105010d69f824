import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {buildTests} from '../../check-tests/index.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {fakeTools} from '../helpers/course.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testInSandbox} from '../helpers/sandbox.js';
import {testWith} from '../helpers/skip.js';
import {findTool} from '../../host/requirements.js';

const empty = 'int main(void) { return 0; }\n';
const build = async (files, trust = false) => buildTests(new Map(Object.entries(files)), await openSandbox({trust}));
const originsIn = ({tests}) => tests.map(({name, origin}) => `${name} ${origin.split(',')[0]}`);

const putFirstOnPath = (t, folder) => {
	const {PATH} = process.env;
	t.teardown(() => (process.env.PATH = PATH));
	process.env.PATH = `${folder}:${PATH}`;
};

test.serial('a Makefile builds the tests, and cannot run them on the host, even without a sandbox', async t => {
	const mark = path.join(scratch(t), 'ran');
	const files = {
		'one.c': `#include <fcntl.h>\nint main(void) { return creat("${mark}", MODE) < 0; }\n`,
		'two.c': empty,
		Makefile: 'all:\n\tgcc -static -Werror -DMODE=0600 -o first one.c\n\t./first\ncheck:\n\t./first 3\n',
	};
	t.deepEqual(originsIn(await build(files, true)), [
		'first built by make',
		'two built by gcc',
		'make check run if the programs miss a fault',
	]);
	t.false(fs.existsSync(mark));
});

test.serial("a compiler's error is shown where it is, and counts only if the compiler works", async t => {
	const files = {
		'a.c': 'int helper(void);\nint main(void) { return helper(); }\n',
		'b.c': 'int helper(void) { oops }\n',
	};
	t.regex((await build(files)).errors.get('a.c'), /b\.c:1:\d+: error/);
	putFirstOnPath(t, fakeTools(t, {gcc: 'exit 1'}));
	await t.throwsAsync(build(files), {message: /gcc does not work on this host/});
});

testInSandbox("the user's own gcc is used, and the other files of its folder stay unseen", async t => {
	const folder = fakeTools(t, {gcc: `exec ${findTool('gcc')} -DFROM_MY_GCC=0 "$@"`});
	writeFiles(folder, {'secret.h': '#define SECRET 0\n'});
	putFirstOnPath(t, folder);
	const built = await build({
		'mine.c': 'int main(void) { return FROM_MY_GCC; }\n',
		'spy.c': `#include "${folder}/secret.h"\nint main(void) { return SECRET; }\n`,
	});
	t.deepEqual(originsIn(built), ['mine built by gcc']);
	t.regex(built.errors.get('spy.c'), /secret\.h: No such file/);
});

testWith('ccache', 'gcc may be a link to ccache', async t => {
	const folder = scratch(t);
	fs.symlinkSync(findTool('ccache'), path.join(folder, 'gcc'));
	putFirstOnPath(t, folder);
	t.deepEqual(originsIn(await build({'a.c': empty})), ['a built by gcc']);
});
