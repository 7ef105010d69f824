import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {exampleTest} from '../../../kernel-patch/templates/example-test.js';
import {packagePath} from '../../host/paths.js';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';

const check = async (t, folder) => {
	const out = scratch(t);
	const {stdout, stderr, exitCode} = await aufair(['check-tests', folder, '--out', out]);
	t.is(exitCode, 0, stderr);
	return {stdout, report: fs.readFileSync(path.join(out, 'check-tests/report.html'), 'utf8')};
};

const set = name => packagePath('harness/test/check-tests/sets', name);

test.serial('thorough tests catch every fault', async t => {
	const {stdout} = await check(t, set('thorough'));
	t.regex(stdout, /^T3 +A slice has no end +t3$/m);
	t.notRegex(stdout, /earns nothing/);
	t.regex(stdout, /\nScore: 100 of 100$/);
});

test.serial('a script that only checks that tasks finish catches only lost tasks', async t => {
	const {stdout} = await check(t, set('finish-only'));
	t.regex(stdout, /^finish counts only as a part of run\.sh/m);
	t.regex(stdout, /\nScore: 17 of 100$/);
});

test.serial('figures get no verdict, and stand side by side', async t => {
	const {stdout, report} = await check(t, set('no-assertions'));
	t.regex(stdout, /^T3 +A slice has no end +no verdict$/m);
	t.regex(stdout, /\nScore: no verdict$/);
	t.regex(report, /A slice has no end<\/h2>\s*<details open>.*\n.*Right kernel.*task \d: [1-9][^]*With the fault/);
});

test.serial('a test that misbehaves costs only itself, and none can read which kernel it has', async t => {
	const program = body =>
		`#include <stdio.h>\n#include <stdlib.h>\n#include <unistd.h>\nint main(void) { ${body} }\n`;
	const places =
		'/proc/cmdline /proc/version /proc/[0-9]*/cmdline /proc/[0-9]*/environ /run/* /sys/module/*/parameters/*';
	const spy = `{ dmesg; cat ${places}; } 2> /dev/null | grep -q 'seed-[0-9]' && exit 1`;
	const folder = writeFiles(scratch(t), {
		'example.c': exampleTest,
		'fails.c': program('puts("FAIL");'),
		'floods.c': program('for (;;) printf("%9999d\\n", 0);'),
		'forks.c': program('for (;;) fork();'),
		'grows.c': program('for (;;) *(char *)malloc(4000) = 1;'),
		'kills.c': program('kill(-1, 9);'),
		'spy.sh': `${spy}\n(exec < /proc/1/mem) 2> /dev/null && exit 2\n./example\n`,
	});
	const {stdout, report} = await check(t, folder);
	for (const text of [
		'fails.*prints "FAIL"',
		'floods.*prints over',
		'forks.*starts over',
		'grows.*fills the memory',
		'kills.*all of its processes',
	]) {
		t.regex(stdout, new RegExp(`^${text}`, 'm'));
	}

	t.regex(report, /<code>spy\.sh<\/code> passes/);
	t.notRegex(stdout, /^(example|spy\.sh) /m);
	t.regex(stdout, /\nScore: 0 of 100$/);
});
