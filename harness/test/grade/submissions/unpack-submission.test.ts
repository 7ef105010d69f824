import {gzipSync} from 'node:zlib';
import test from 'ava';
import {lineOf} from '../../../../kernel-patch/lines/index.js';
import {describeContents} from '../../../grade/submissions/index.js';
import {
	answer,
	classPath,
	contentsOf,
	diffOf,
	draft,
	finish,
	makefile,
	releasedStarter,
	replaceBytes,
	starter,
	starterFiles,
	starterOf,
	tarOf,
	tea,
	workIn,
	zipOf,
} from './fixtures.js';

const patch = diffOf(starter, answer);
const draftPatch = diffOf(starter, draft);
const zipped = await zipOf({'aufair.c': answer});
const mail = (subject, body, headers = '') =>
	`From 0000 Mon Sep 17 00:00:00 2001\nFrom: Ada <ada@localhost>\nSubject: ${subject}\n${headers}\n${body}`;
const attached = [
	'--cut\nContent-Type: text/plain\n\nHere it is.',
	'--cut\nContent-Type: text/x-patch\nContent-Disposition: attachment; filename="my.patch"',
	`Content-Transfer-Encoding: base64\n\n${Buffer.from(patch).toString('base64')}\n--cut--\n`,
].join('\n');
const testProgram = {
	'test.c': '#include "aufair.h"\n#include "sched.h"\nint main(void) {}\n',
	'aufair.h': '#define SCHED_AUFAIR 8\n',
	'sched.h': 'struct rq { int imitation; };\n',
	Makefile: 'test: test.c\n',
};
const tree = (folder, text) => ({
	[`${folder}/Makefile`]: 'VERSION = 6\nPATCHLEVEL = 12\n',
	[`${folder}/init/Kconfig`]: '',
	[`${folder}/include/uapi/linux/sched.h`]: '#define SCHED_AUFAIR 8\n',
	[`${folder}/${classPath}`]: text,
});

for (const [form, files] of Object.entries({
	'the file under any name': {'sheet 3.txt': answer},
	'UTF-16 with CRLF': {'aufair.c': Buffer.from(`\uFEFF${answer.replaceAll('\n', '\r\n')}`, 'utf16le')},
	'the file beside the starter, a backup and a report': {
		'aufair-1.c': answer,
		'starter.c': starter,
		'aufair.c~': draft,
		'report.docx': await zipOf({'aufair.c': draft}),
	},
	'the file beside a test program': {'aufair.c': answer, ...testProgram},
	'a patch beside a test program': {'my.patch': patch, ...testProgram},
	'a patch beside a README that quotes a diff': {'my.patch': patch, 'README.md': draftPatch},
	'a patch beside the file that it makes': {
		'my.patch': mail('[PATCH] All', `${patch}-- \n2.39.5\n\n`),
		'aufair.c': answer,
	},
	'a patch beside that of the starter': {
		'my.patch': patch,
		'starter.patch': diffOf('', starter, '/dev/null', `b/${classPath}`),
	},
	'a patch without kernel folders': {'my.patch': diffOf(starter, answer, 'starter.c', 'mine.c')},
	'a compressed patch': {'my.patch.gz': gzipSync(patch)},
	'a coloured patch': {'my.patch': patch.replaceAll(/^.+$/gm, '\u001B[32m$&\u001B[m')},
	'an attached patch': {'mail.eml': mail('Sheet 3', attached, 'Content-Type: multipart/mixed; boundary=cut\n')},
	'a series in an mbox file': {
		'series.mbox': mail('[PATCH 2/2] Mend', diffOf(draft, answer)) + mail('[PATCH 1/2] Try', draftPatch),
	},
	'a numbered series': {'0001-try.patch': draftPatch, '0002-mend.patch': diffOf(draft, answer)},
	'archives inside each other': {
		'a.zip': await zipOf({'b.tgz': gzipSync(tarOf([{path: 'aufair.c', text: answer}]))}),
	},
	'an archive with a read-only folder, a link and a path that leads out': {
		'a.tar': tarOf([
			{path: 'work/', type: 'Directory', mode: 0o500},
			{path: 'up', type: 'SymbolicLink', linkpath: '..'},
			{path: '../up/work/aufair.c', mode: 0, text: answer},
		]),
	},
	'an archive with a very deep folder': {
		'a.zip': await zipOf({[`${'deep/'.repeat(2000)}x`]: '', 'aufair.c': answer}),
	},
})) {
	test(`the answer is found in ${form}`, async t => {
		t.deepEqual(await workIn(t, files), {[classPath]: answer});
	});
}

test('names that are not UTF-8 keep their bytes, and stay apart', async t => {
	const zip = await zipOf({'L#sung.patch': patch, 'L+sung.patch': draftPatch});
	const files = {'a.zip': replaceBytes(replaceBytes(zip, 'L#sung', 'L\u0094sung'), 'L+sung', 'L\u0084sung')};
	await t.throwsAsync(contentsOf(t, files), {message: /a\.zip\/L%84sung\.patch, a\.zip\/L%94sung\.patch/});
});

test('the teacher says where a file belongs that only has the name of a kernel file', async t => {
	const files = {'aufair.c': answer, 'tea.c': 'int pot;\n'};
	const {message} = await t.throwsAsync(workIn(t, files), {name: 'SubmissionError'});
	t.regex(message, /--use ada=tea\.c=kernel\/sched\/tea\.c\n {2}--use ada=aufair\.c$/);
	const both = {[classPath]: answer, 'kernel/sched/tea.c': 'int pot;\n'};
	t.deepEqual(await workIn(t, files, ['tea.c=kernel/sched/tea.c']), both);
	t.deepEqual(await workIn(t, files, ['aufair.c']), {[classPath]: answer});
	t.deepEqual(await workIn(t, both), both);
	await t.throwsAsync(workIn(t, files, ['tea.c=../tea.c']), {message: /no path inside/});
});

test('patches for different files are all applied', async t => {
	const other = diffOf(tea, `${tea}int pot;\n`, 'a/kernel/sched/tea.c');
	t.deepEqual(await workIn(t, {'class.patch': patch, 'tea.patch': other}), {
		[classPath]: answer,
		'kernel/sched/tea.c': `${tea}int pot;\n`,
	});
});

test('files without their folders find their places', async t => {
	const [runqueue, entity] = ['kernel/sched/aufair.h', 'include/linux/sched/aufair.h'];
	const work = {
		[classPath]: `#include "ring.h"\n${answer}`,
		[runqueue]: `${starterFiles[runqueue]}int one;\n`,
		[entity]: `${starterFiles[entity]}int two;\n`,
		'kernel/sched/ring.h': 'int ring;\n',
		'kernel/sched/tea.c': `${tea}int pot;\n`,
		'kernel/sched/Makefile': `${makefile}obj-y += pot.o\n`,
		'kernel/sched/pot.c': 'int lid;\n',
	};
	const names = ['aufair.c', 'aufair-1.h', 'aufair.h', 'ring-1.h', 'tea.c', 'Makefile', 'pot.c'];
	t.deepEqual(
		await workIn(t, Object.fromEntries(Object.values(work).map((text, index) => [names[index], text]))),
		work,
	);
	t.deepEqual(await workIn(t, work), work);
});

test('the untouched starter alone is graded', async t => {
	t.deepEqual(await workIn(t, {'aufair.c': starter}), {});
});

test("a later release's starter is no rival of the answer", async t => {
	const line = await lineOf('7.3');
	const later = line.laterReleases.fit(line.releasedStarter, true);
	t.regex(later, /SNT_REPICK/);
	const files = {'mine/aufair.c': finish(later), 'given/aufair.c': later};
	t.regex(describeContents(await contentsOf(t, files)), /mine\/aufair\.c$/);
});

test('work on the released starter counts, as a file beside that starter or as a patch to it', async t => {
	const work = finish(releasedStarter).replace('rq->aufair.nr_running--;', 'mine();\n\t$&');
	t.deepEqual(await workIn(t, {'mine/aufair.c': work, 'given/aufair.c': releasedStarter}), {[classPath]: work});
	t.deepEqual(await workIn(t, {'my.patch': diffOf(releasedStarter, work)}), {[classPath]: work});
});

test("work on another line's released starter is not built on this base", async t => {
	for (const name of ['7.3', '2.6.34']) {
		const work = finish((await lineOf(name)).releasedStarter);
		await t.throwsAsync(workIn(t, {'aufair.c': work}), {
			message: new RegExp(`from the starter for Linux ${name},`),
		});
	}
});

test('an edit of the operations counts, and an untouched copy of them changes nothing', async t => {
	const name = 'kernel/sched/aufair_ops.c';
	const edited = `${starterFiles[name]}int mine;\n`;
	t.deepEqual(await workIn(t, {'aufair.c': answer, 'aufair_ops.c': starterFiles[name]}), {[classPath]: answer});
	t.deepEqual(await workIn(t, {'aufair.c': answer, 'aufair_ops.c': edited}), {[classPath]: answer, [name]: edited});
});

test('a tree counts beside the starter and beside its own patch', async t => {
	const files = {...tree('linux', answer), ...tree('linux.old', starter), 'my.patch': patch, 'starter.c': starter};
	t.is(describeContents(await contentsOf(t, files)), 'kernel tree linux');
});

for (const [form, files, choice] of [
	['two patches', {'final.patch': draftPatch, 'final2.patch': patch}, 'final2.patch'],
	['two files', {'v1/aufair.c': draft, 'v1/tea.c': `${tea}int old;\n`, 'v2/aufair.c': answer}, 'v2/aufair.c'],
	['a patch and another file', {'my.patch': draftPatch, 'aufair.c': answer}, 'aufair.c'],
	['a tree and another patch', {...tree('linux', draft), 'my.patch': patch}, 'my.patch'],
	['the starter and a finished backup', {'aufair.c': starter, 'aufair.c.bak': answer}, 'aufair.c.bak'],
	[
		'a file and a damaged archive',
		{'aufair.c': answer, 'new.tgz': gzipSync(tarOf([{path: 'x', text: tea}])).subarray(0, 60)},
		'aufair.c',
	],
	[
		'a file and kernel code without a place',
		{'aufair.c': answer, 'x.c': '#include <linux/x.h>\nint aufair;\n'},
		'aufair.c',
	],
]) {
	test(`the teacher chooses between ${form}`, async t => {
		const {message} = await t.throwsAsync(workIn(t, files), {name: 'SubmissionError'});
		t.true(message.includes(`--use ada=${choice}`), message);
		t.deepEqual(await workIn(t, files, [choice]), {[classPath]: answer});
	});
}

for (const [form, files, message, choice] of [
	['only a report', {'report.pdf': '%PDF'}, /no finished aufair\.c.*report\.pdf/],
	['the starter beside loose functions', {'starter.c': starter, 'mine.c': 'int aufair_draw(void) {}'}, /no finished/],
	['nothing', {}, /empty/],
	[
		'UTF-16 without a mark',
		{'aufair.c': Buffer.from(answer, 'utf16le')},
		/aufair\.c cannot be read: it is not UTF-8/,
	],
	[
		'a zip file of another method',
		{'a.zip': replaceBytes(zipped, /(?<=PK\cA\cB[^]{6})\0/g, '\f')},
		/compressed with bzip2/,
	],
	['a part of the file', {'aufair.c': answer.slice(0, 3000)}, /not the whole file/],
	['the file for 7.3', {'aufair.c': finish((await starterOf('7.3'))[classPath])}, /Linux 7\.3.*--source/],
	['the file for 2.6.34', {'mine.c': finish((await starterOf('2.6.34'))['kernel/sched_aufair.c'])}, /Linux 2\.6\.34/],
	[
		'a tar archive that is cut short',
		{'a.tar': tarOf([{path: 'aufair.c', text: answer}]).subarray(0, 4096)},
		/cut short/,
	],
	['a choice that is gone', {'aufair.c': answer}, /old\.patch is not in it/, ['old.patch']],
]) {
	test(`a submission with ${form} is not graded`, async t => {
		await t.throwsAsync(workIn(t, files, choice), {name: 'SubmissionError', message});
	});
}

test.serial("a missing program is not the submission's fault", async t => {
	const {PATH} = process.env;
	t.teardown(() => (process.env.PATH = PATH));
	process.env.PATH = '/nowhere';
	await t.throwsAsync(workIn(t, {'a.gz': gzipSync(patch)}), {name: 'BuildError', message: /gzip is not installed/});
	await t.throwsAsync(workIn(t, {'a.patch': patch}), {name: 'BuildError', message: /patch is not installed/});
});
