import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {buildableTree} from '../helpers/build.js';
import {aufair} from '../helpers/cli.js';
import {classFile} from '../helpers/course.js';
import {namesInZip, scratch, snapshot, writeFiles} from '../helpers/files.js';

const setUp = async (t, tree = buildableTree) => {
	const cwd = writeFiles(scratch(t), {'aufair.yml': 'weights: 64\n'});
	writeFiles(path.join(cwd, 'base'), tree);
	await execa('tar', ['-czf', 'base.tgz', 'base'], {cwd});
	const run = (...args) => aufair(args, {cwd, env: {XDG_CACHE_HOME: path.join(cwd, 'cache')}});
	const started = await run('start', 'my linux', '--source', 'base.tgz');
	const folder = path.join(cwd, 'my linux');
	const append = (name, text) => fs.appendFileSync(path.join(folder, name), text);
	return {cwd, run, started, folder, append, read: name => fs.readFileSync(path.join(cwd, name), 'utf8')};
};

test("start makes a tree with the course's starter, and never changes a student's work", async t => {
	const {run, started, folder, append, read} = await setUp(t);
	t.regex(started.stdout, /with 64 weights.*\nOpen my linux\/kernel\/sched\/aufair\.c[^]*check 'my linux' --watch/);
	t.regex(read(`my linux/${classFile}`), /TO_WRITE/);
	append(classFile, '/* mine */\n');
	const before = snapshot(folder);
	t.like(await run('start', 'my linux'), {exitCode: 0});
	t.regex((await run('start', 'my linux')).stdout, /^The starter is in my linux already/);
	t.deepEqual(snapshot(folder), before);
	t.regex((await run('start', '.')).stderr, /exists, and is no kernel tree/);
	t.regex((await run('start', 'old', '--linux', '2.6.34')).stderr, /cannot get Linux 2\.6\.34/);
});

test("a started tree is what is built, from the starter's objects, whatever the time of an edit", async t => {
	const {run, folder, append, read} = await setUp(t);
	await run('build', '--starter', '--source', 'base.tgz', '--out', 'image');
	append(classFile, '/* mine */\n');
	t.regex((await run('build')).stderr, /Starting from the objects in image/);
	t.deepEqual(read('build/build.log').match(/(?<=CC +)\w\S+/g), ['aufair.o']);
	t.regex(read('build/bzImage'), /mine/);

	append('kernel/sched/fair.c', '/* long ago */\n');
	fs.utimesSync(path.join(folder, 'kernel/sched/fair.c'), 1000, 1000);
	fs.rmSync(path.join(folder, '../build'), {recursive: true});
	await run('build', '--source', 'my linux');
	t.regex(read('build/bzImage'), /long ago/);
});

for (const [name, tree] of [
	['6.12', buildableTree],
	['2.6.34', inventedTree(await lineOf('2.6.34'))],
]) {
	test(`pack takes the changed files and the tests of a ${name} tree, and grade finds them`, async t => {
		const {cwd, run, folder, append} = await setUp(t, tree);
		const {classFile: own, entityFile} = await lineOf(name);
		append(own, '/* mine */\n');
		append(entityFile, 'int field;\n');
		writeFiles(folder, {'tools/testing/aufair/t1.c': 'int main(void) {}\n', 'tools/testing/aufair/t1': '\0ELF'});
		writeFiles(cwd, {'more/t2.c': 'int main(void) {}\n', 'in/.keep': ''});
		const source = ['--source', writeFiles(scratch(t), buildableTree)];
		const {stdout, stderr} = await run('pack', 'my linux', '--tests', 'more', '-o', 'in/ada.zip', ...source);
		t.regex(stdout, /8 of its functions still say TO_WRITE/, stderr);
		t.deepEqual((await namesInZip(path.join(cwd, 'in/ada.zip'))).sort(), [
			entityFile,
			own,
			'tools/testing/aufair/t1.c',
			'tools/testing/aufair/t2.c',
		]);
		t.regex((await run('grade', 'in', '--list', '--tests', ...source)).stdout, /Tests: \S+t1, \S+t2\n\n1 of 1/);
	});
}

test('pack refuses a change that grade would lose, and another release', async t => {
	const {cwd, run, append} = await setUp(t, {...buildableTree, 'arch/calls.tbl': '1\n'});
	t.regex((await run('pack', '--source', 'base')).stdout, /^Hand in build\/hand-in\.zip/);
	append('arch/calls.tbl', '2\n');
	t.regex((await run('pack', '--source', 'base')).stderr, /would not take arch\/calls\.tbl/);
	writeFiles(cwd, {'base/Makefile': buildableTree.Makefile.replace('SUBLEVEL = 3', 'SUBLEVEL = 4')});
	t.regex((await run('pack', '--source', 'base')).stderr, /is Linux 6\.12\.3, and the source .* is 6\.12\.4/);
});
