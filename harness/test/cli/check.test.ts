import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {allLines, lineOf} from '../../../kernel-patch/lines/index.js';
import {resolveParameters} from '../../../kernel-patch/parameters.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {rightSolutions, starterFilesWith} from '../../tools/mutants/starter/solutions.js';
import {aufair, aufairLine, printed, until} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';
import {inTerminal} from '../helpers/terminal.js';

const answer = rightSolutions.get('answer');
const wrong = answer.replace('list_add_tail(', 'list_add(');
const check = (t, text, options = {}) => {
	const cwd = scratch(t);
	fs.writeFileSync(path.join(cwd, 'aufair.c'), text);
	return Object.assign(aufair(['check', 'aufair.c', ...(options.args ?? [])], {cwd}), {cwd});
};

for (const line of await allLines()) {
	test.serial(`a tree of ${line.name} is checked with its own fields and parameters`, async t => {
		const parameters = resolveParameters({weights: 40, slice: 9}, line);
		const tree = writeFiles(scratch(t), starterFilesWith(rightSolutions.get('textbook'), line, parameters));
		const {exitCode, stdout} = await aufair(['check', tree]);
		t.is(exitCode, 0, stdout);
		t.true(
			stdout.startsWith(`${tree}/${line.classFile}, on the starter of Linux ${line.name}, with 40 weights`),
			stdout,
		);
	});

	test.serial(`the whole class of ${line.name} passes, and a slip in it does not`, async t => {
		const files = line.files(resolveParameters({weights: 40}, line));
		const tree = writeFiles(scratch(t), files);
		t.regex(
			(await aufair(['check', tree])).stdout,
			new RegExp(`Linux ${line.name}, [^]*All 8 functions are right`),
		);
		writeFiles(tree, {[line.classFile]: files[line.classFile].replace(answer, wrong)});
		t.regex((await aufair(['check', tree])).stdout, /aufair_add\(\): .*\(R6\)/);
	});

	test.serial(`a solution on the released starter of ${line.name} passes`, async t => {
		const {stdout} = await check(t, line.releasedStarter.replace(exercise, rightSolutions.get('textbook')));
		t.regex(stdout, new RegExp(`Linux ${line.name}, [^]*All 8 functions are right`));
	});
}

test.serial("a student's edit of the operations is checked too", async t => {
	const line = await lineOf('6.12');
	const files = starterFilesWith(answer, line, resolveParameters({}, line));
	const operations = files[line.operationsFile].replace('*counted += TICK_NSEC;', '*counted += 2 * TICK_NSEC;');
	const {exitCode, stdout} = await aufair([
		'check',
		writeFiles(scratch(t), {...files, [line.operationsFile]: operations}),
	]);
	t.is(exitCode, 1, stdout);
	t.regex(stdout, /\(R7\)/);
});

test.serial("a header that only the queue's header includes is found", async t => {
	const line = await lineOf('6.12');
	const files = starterFilesWith(answer.replace('random32() %', 'MY_RANDOM() %'), line, resolveParameters({}, line));
	const tree = writeFiles(scratch(t), {
		...files,
		[line.runqueueFile]: `#include "mine.h"\n${files[line.runqueueFile]}`,
		'kernel/sched/mine.h': '#define MY_RANDOM random32\n',
	});
	const {exitCode, stdout} = await aufair(['check', tree]);
	t.is(exitCode, 0, stdout);
});

test.serial('a wrong solution gets status 1, also in UTF-16 with CRLF', async t => {
	const {exitCode, stdout} = await check(t, Buffer.from(`\uFEFF${wrong.replaceAll('\n', '\r\n')}`, 'utf16le'));
	t.is(exitCode, 1);
	t.regex(stdout, /aufair_add\(\): .*R6[^]*7 of 8 functions are right/);
});

for (const [what, text, status, pattern] of [
	['its own layout', 'int pick(void) { return 0; }\n', 4, /not checked\. It has its own layout/],
	['more of the kernel', answer.replace('random32() %', 'nr_iowait() %'), 4, /not checked\.[^]*nr_iowait/],
	['a syntax error', answer.replace('NB_WEIGHTS;', 'NB_WEIGHTS'), 3, /does not compile[^]*aufair\.c:\d+:\d+: error/],
	['a patch', '--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n', 2, /is a patch/],
]) {
	test.serial(`a file with ${what} gets status ${status}`, async t => {
		const {exitCode, stdout, stderr} = await check(t, text);
		t.is(exitCode, status);
		t.regex(stdout + stderr, pattern);
	});
}

test.serial('--watch checks each save, writes its page, and outlasts one that does not compile', async t => {
	const watcher = check(t, wrong, {args: ['--watch', '--report']});
	t.teardown(() => watcher.kill());
	await printed(watcher, /7 of 8 functions are right[^]*Waiting/);
	for (const [text, pattern] of [
		[answer.replace('NB_WEIGHTS;', 'NB_WEIGHTS'), /does not compile/],
		[answer, /All 8 functions are right/],
	]) {
		fs.writeFileSync(path.join(watcher.cwd, 'aufair.c'), text);
		const [output] = await Promise.all([printed(watcher, pattern), printed(watcher, /Waiting/)]);
		t.false(output.includes('\u001B'));
		const page = fs.readFileSync(path.join(watcher.cwd, 'build/check/report.html'), 'utf8');
		t.regex(/"total":"(.*?)"/.exec(page)[1], pattern);
	}
});

testWith('tmux', 'on a terminal, --watch shows only the last check', async t => {
	const cwd = writeFiles(scratch(t), {'aufair.c': answer});
	const {tmux, shows} = inTerminal(t, aufairLine('check', 'aufair.c', '--watch'), {columns: 100, cwd});
	await shows(/All 8 functions are right[^]*Waiting/);
	writeFiles(cwd, {'aufair.c': '--- a/x\n+++ b/x\n@@ -1 +1 @@\n-a\n+b\n'});
	const screen = () => tmux('capture-pane', '-p');
	await until(() => /is a patch[^]*Waiting/.test(screen()));
	t.regex(screen(), /^aufair: .*is a patch/);
});
