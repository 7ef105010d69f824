import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {createLinter} from 'actionlint';
import {execa} from 'execa';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {aufair} from '../helpers/cli.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';

// The fake kbuild makes no real image, so a good submission gets as far as this error.
const built = /bzImage is not a Linux kernel image/;

testWith('zip', 'each form of submission is built, and each bad one gets a row with its cause', async t => {
	const {cwd, starterPatch, starterTree, patchAdding, submit, grade, judgementOf, read} = await setUpCourse(t);
	const work = patchAdding({[classFile]: '/* <mine> */\n'});
	const folder = submit({
		whole: starterPatch,
		own: work,
		'series/1.patch': starterPatch,
		'series/2.patch': work,
		broken: patchAdding({[classFile]: 'error: no tea\n'}),
		stray: work.replaceAll('aufair.c', 'absent.c'),
		junk: '%PDF-1.7',
		empty: '',
		'.DS_Store': '',
	});
	writeFiles(path.join(folder, 'tree/linux'), {...starterTree, 'kernel/sched/more.c': ''});
	writeFiles(path.join(folder, 'old'), inventedTree(await lineOf('2.6.34')));
	await execa('tar', ['-czf', 'packed', 'tree'], {cwd: folder});
	await execa('zip', ['-r', 'zipped.zip', 'series'], {cwd: folder});
	fs.writeFileSync(path.join(folder, 'cut'), fs.readFileSync(path.join(folder, 'packed')).subarray(0, 999));

	const {exitCode, stdout} = await grade(['--trust']);
	t.regex(stdout, /^12 graded: build\/grades\/index\.html$/m);
	t.is(exitCode, 0);
	for (const [name, problem] of Object.entries({
		whole: built,
		own: built,
		series: built,
		tree: built,
		packed: built,
		'zipped.zip': built,
		broken: /does not compile\.\n.*error: no tea/,
		stray: /applies neither/,
		junk: /no patch, kernel tree/,
		empty: /no patch, kernel tree/,
		old: /2\.6\.34.*Submit its image/,
		cut: /truncated/,
	})) {
		t.regex(judgementOf(name).problem, problem, name);
	}

	t.regex(read('own', 'index.html'), /S3 to S6.* not checked[^]*\+\/\* &#60;mine&#62; \*\//);
	t.deepEqual(fs.readdirSync(path.join(cwd, 'build/grades.work/build')), ['seeds']);
});

test('a build that never ends is cut off', async t => {
	const {patchAdding, submit, grade} = await setUpCourse(t);
	submit({endless: patchAdding({[classFile]: '\n', Makefile: 'bzImage: wait\nwait:\n\t@exec sleep 1000\n'})});
	t.regex((await grade(['--trust', '--timeout', '3'])).stdout, /0\.0 {2}endless: It took longer than the 3 s/);
});

test('only what has changed is judged again, and shards merge into the same table', async t => {
	const {cwd, submit, grade} = await setUpCourse(t);
	const table = out => fs.readFileSync(path.join(cwd, out, 'grades/grades.csv'), 'utf8');
	submit({a: 'junk', b: 'junk', c: 'junk'});
	await grade();
	submit({b: 'other junk'});
	t.deepEqual((await grade()).stdout.match(/\w(?= \(unchanged\))/g).sort(), ['a', 'c']);

	t.regex((await grade(['--shard', '1/2', '--out', 'one'])).stdout, /^2 graded/m);
	t.regex((await grade(['--shard', '2/2', '--out', 'two'])).stdout, /^1 graded/m);
	await aufair(['grade', '--merge', 'one', 'two/grades', '--out', 'all'], {cwd});
	t.is(table('all'), table('build'));
});

test('without a sandbox, source is refused until it is trusted', async t => {
	const {cwd, starterPatch, submit, grade, judgementOf} = await setUpCourse(t);
	submit({whole: starterPatch, junk: ''});
	fs.chmodSync(
		path.join(writeFiles(cwd, {'bin/bwrap': '#!/bin/sh\necho no namespaces >&2; exit 1'}), 'bin/bwrap'),
		0o755,
	);
	const env = {PATH: `${cwd}/bin:${process.env.PATH}`};
	const {exitCode, stdout} = await grade([], env);
	t.regex(stdout, /whole: Not judged: .*\(no namespaces\).*--trust[^]*1 graded, 1 not judged/);
	t.is(exitCode, 2);
	await grade(['--trust'], env);
	t.regex(judgementOf('whole').problem, built);
});

test('actionlint passes our workflow, and that for courses', async t => {
	const lint = await createLinter();
	const problemsIn = text => lint(text, 'workflow.yml').map(({message}) => message);
	const workflow = fs.readFileSync('docs/grade.yml', 'utf8');
	t.deepEqual(problemsIn(workflow), []);
	t.deepEqual(problemsIn(fs.readFileSync('.github/workflows/qemu-test.yml', 'utf8')), []);
	t.not(problemsIn(workflow.replace('matrix.shard', 'matrix.tea')).length, 0);
});
