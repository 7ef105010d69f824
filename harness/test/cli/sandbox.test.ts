import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';
import {setUp} from '../helpers/build.js';
import {aufair} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {testInSandbox, withoutSandbox} from '../helpers/sandbox.js';

const answer = rightSolutions.get('answer');

/** A solution cannot link to the C library, so this one makes system calls by itself, each with a path. */
const running = (...calls) => `
static void call(long number, const char *path)
{
#ifdef __x86_64__
	__asm__ volatile("syscall" : "+a"(number) : "D"(-100L), "S"(path), "d"(0L) : "rcx", "r11", "memory");
#else
	__asm__ volatile("mov x8, %0; mov x0, -100; mov x1, %1; mov x2, 0; svc 0"
			 : : "r"(number), "r"(path) : "x0", "x1", "x2", "x8", "memory");
#endif
}
__attribute__((constructor)) static void run(void)
{
	${calls.map(([number, file]) => `call(${number}, "${file}");`).join('\n')}
}
${answer}`;
const [mkdirat, unlinkat] = process.arch === 'x64' ? [258, 263] : [34, 35];

testInSandbox("check lets a solution neither change the user's files nor show them", async t => {
	const cwd = writeFiles(scratch(t), {'notes.txt': 'PRIVATE\n', 'course/key.h': 'PRIVATE\n'});
	const includes = ['notes.txt', 'course/key.h', `${cwd}/course/key.h`, 'alias.h'];
	writeFiles(cwd, {
		'runs.c': running([mkdirat, `${cwd}/new`], [unlinkat, `${cwd}/notes.txt`], [unlinkat, `${cwd}/runs.c`]),
		...Object.fromEntries(includes.map((name, index) => [`${index}.c`, `#include "${name}"\n${answer}`])),
	});
	fs.symlinkSync('course/key.h', path.join(cwd, 'alias.h'));
	const before = snapshot(cwd);
	t.is((await aufair(['check', 'runs.c'], {cwd})).exitCode, 0);
	for (const index of includes.keys()) {
		const {all, exitCode} = await aufair(['check', `${index}.c`], {cwd, all: true});
		t.regex(all, /No such file/);
		t.notRegex(all, /PRIVATE/);
		t.is(exitCode, 4);
	}

	t.deepEqual(snapshot(cwd), before);
});

testInSandbox("a solution's own headers are found, and an error shows its line", async t => {
	const cwd = writeFiles(scratch(t), {
		'work/aufair.c': `#include "mine.h"\n${answer.replace('random32() %', 'MY_RANDOM() %')}`,
		'work/mine.h': '#include "more.h"\n',
		'work/more.h': '#include <linux/random.h>\n#define MY_RANDOM random32\n',
		'work/broken.c': answer.replace('NB_WEIGHTS;', 'NB_WEIGHTS here;'),
		'elsewhere/file': '',
	});
	const check = file => aufair(['check', `../work/${file}`], {cwd: path.join(cwd, 'elsewhere')});
	t.is((await check('aufair.c')).exitCode, 0);
	t.regex((await check('broken.c')).stderr, /\d+ \| .*NB_WEIGHTS here;/);
});

testInSandbox("test --rules builds a solution's tree in the sandbox", async t => {
	const {cwd, env, source, build, read} = setUp(t);
	await build();
	const rule = `bzImage: escape\nescape:\n\t@touch ${cwd}/escaped || echo refused\n`;
	fs.appendFileSync(path.join(source, 'Makefile'), rule);
	await aufair(['test', '--rules', '--out', 'out'], {cwd, env});
	t.regex(read('build.log'), /^refused$/m);
	t.false(fs.existsSync(path.join(cwd, 'escaped')));
});

test('where no sandbox can start, the commands refuse until they are told to trust', async t => {
	const {cwd, env: cache, source, build} = setUp(t);
	const mark = path.join(cwd, 'ran');
	await build();
	fs.appendFileSync(path.join(source, 'Makefile'), `MARK := $(shell touch ${mark})\n`);
	writeFiles(cwd, {
		'aufair.c': running([mkdirat, mark]),
		'tests/a.c': 'int main(void) { return 0; }\n',
		'tests/Makefile': `all:\n\ttouch ${mark}\n`,
	});
	const env = {...cache, ...withoutSandbox(t)};
	for (const args of [
		['check', 'aufair.c'],
		['check-tests', 'tests', '--source', 'absent'],
		['test', '--rules', '--out', 'out'],
	]) {
		const {stderr, exitCode} = await aufair(args, {cwd, env});
		t.regex(stderr, /no namespaces[^]*--trust or set AUFAIR_TRUST=1/);
		t.is(exitCode, 3);
		t.false(fs.existsSync(mark), args[0]);

		await aufair([...args, '--trust'], {cwd, env});
		t.true(fs.existsSync(mark), args[0]);
		fs.rmSync(mark, {recursive: true});
	}

	t.is((await aufair(['check', 'aufair.c'], {cwd, env: {...env, AUFAIR_TRUST: '1'}})).exitCode, 0);
});
