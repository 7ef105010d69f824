import path from 'node:path';
import test from 'ava';
import {changesOf} from '../../../grade/submissions/index.js';
import {scratch, writeFiles} from '../../helpers/files.js';
import {contentsOf, signal} from './fixtures.js';

const patchAt = (from, to) =>
	[
		`--- ${from}kernel/sched/tea.c\t2026-01-01`,
		`+++ ${to}kernel/sched/tea.c\t2026-01-02`,
		'@@ -1,2 +1,2 @@',
		' boil();',
		'-pour();',
		'+steep = "é";',
		'--- /dev/null',
		`+++ ${to}kernel/sched/new.c`,
		'@@ -0,0 +1 @@',
		'+new',
		'',
	].join('\n');
const plain = patchAt('a/', 'b/');
const mail = encoding =>
	`From: A Student <a@localhost>\nSubject: [PATCH] Tea\nContent-Transfer-Encoding: ${encoding}\n\nHere.\n---\n`;

const applied = async (t, bytes, starter = {}) => {
	const root = writeFiles(scratch(t), {'base/kernel/sched/tea.c': 'boil();\npour();\n'});
	const files = new Map(Object.entries(starter));
	const base = {folder: path.join(root, 'base'), starter: files, releasedStarter: files};
	const contents = await contentsOf(t, {'my.patch': Buffer.from(bytes)});
	return Object.fromEntries(await changesOf(contents, base, path.join(root, 'scratch'), signal));
};

for (const [form, bytes] of Object.entries({
	'-p0': patchAt('', ''),
	'-p1': plain,
	'-p2': patchAt('work/linux.orig/', 'work/linux/'),
	'context format': [
		'*** a/kernel/sched/tea.c',
		'--- b/kernel/sched/tea.c',
		'***************',
		'*** 1,2 ****',
		'  boil();',
		'! pour();',
		'--- 1,2 ----',
		'  boil();',
		'! steep = "é";',
		'*** /dev/null',
		'--- b/kernel/sched/new.c',
		'***************',
		'*** 0 ****',
		'--- 1 ----',
		'+ new',
	].join('\n'),
	CRLF: plain.replaceAll('\n', '\r\n'),
	'a byte-order mark': `\uFEFF${plain}`,
	'UTF-16 with CRLF': Buffer.from(`\uFEFF${plain.replaceAll('\n', '\r\n')}`, 'utf16le'),
	'no last line end': plain.trimEnd(),
	'mail headers and a signature': `${mail('8bit')}${plain}-- \n2.39.5\n`,
	'quoted-printable': mail('quoted-printable') + plain.replace('= "é"', '=3D "=C3=\n=A9"'),
})) {
	test(`a patch with ${form} gives the same changes`, async t => {
		const tea = Buffer.from('boil();\nsteep = "é";\n').toString('latin1');
		t.deepEqual(await applied(t, bytes), {'kernel/sched/new.c': 'new\n', 'kernel/sched/tea.c': tea});
	});
}

test('a patch against the starter also yields the changes of the starter', async t => {
	const starter = {'kernel/sched/tea.c': 'warm();\nrinse();\n', 'init/Kconfig': 'tea\n'};
	const changes = await applied(t, plain.replace('boil', 'warm').replace('pour', 'rinse'), starter);
	t.is(changes['init/Kconfig'], 'tea\n');
	t.regex(changes['kernel/sched/tea.c'], /^warm\(\);\nsteep/);
});

test('a patch that does not apply names its file and hunk', async t => {
	await t.throwsAsync(applied(t, plain.replace('pour', 'spill')), {
		name: 'SubmissionError',
		message: /kernel\/sched\/tea\.c\nHunk #1 FAILED/,
	});
});

test('a patch cannot write outside its tree', async t => {
	await t.throwsAsync(applied(t, '--- /dev/null\n+++ b/../../outside\n@@ -0,0 +1 @@\n+x\n'), {
		name: 'SubmissionError',
	});
});
