import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {createLinter} from 'actionlint';
import {execa} from 'execa';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {buildableTreeOf} from '../helpers/build.js';
import {aufair} from '../helpers/cli.js';
import {classFile, fakeTools, setUpCourse} from '../helpers/course.js';
import {writeFiles} from '../helpers/files.js';
import {withoutSandbox} from '../helpers/sandbox.js';
import {testWith} from '../helpers/skip.js';

// The fake kbuild makes no real image, so a good submission gets as far as this error.
const built = /bzImage is not a Linux kernel image/;

testWith('zip', 'each form of submission is built, and each bad one gets a row with its cause', async t => {
	const {cwd, starterPatch, starterTree, patchAdding, submit, grade, judgementOf, read} = await setUpCourse(t);
	const work = patchAdding({[classFile]: '/* <mine> */\n'});
	const folder = submit({
		whole: starterPatch,
		own: work,
		'alone.c': `${starterTree[classFile]}int mine; /* \0 */\n`,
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
	t.regex(stdout, /^1 graded, 12 not graded: build\/grades\/index\.html$/m);
	t.is(exitCode, 2);
	t.regex(judgementOf('broken').problem, /does not compile: .*error: no tea/);
	for (const [name, problem] of Object.entries({
		whole: built,
		own: built,
		series: built,
		tree: built,
		packed: built,
		'zipped.zip': built,
		'alone.c': built,
		stray: /applies neither/,
		junk: /holds no finished aufair\.c/,
		empty: /holds no finished aufair\.c/,
		old: /2\.6\.34.*needs the kernel image/,
		cut: /unexpected end of file/,
	})) {
		t.regex(judgementOf(name).notGraded, problem, name);
	}

	t.regex(read('own', 'index.html'), /\+\/\* &#60;mine&#62; \*\//);
	t.regex(read('alone.c', 'changes.diff'), /^\+int mine;/m);
	t.regex(read('alone.c', `source/${classFile}`), /int mine;/);
	t.regex(fs.readdirSync(path.join(cwd, 'build/grades.work/build')).join(), /^starter-\w+$/);
});

for (const [written, graded] of [
	['earlier', 'later'],
	['later', 'earlier'],
]) {
	test(`work on the ${written} release's starter is fitted to a base of the ${graded} one`, async t => {
		const earlier = await buildableTreeOf('7.3');
		const header = 'kernel/sched/sched.h';
		const trees = {earlier, later: {...earlier, [header]: `${earlier[header]}int SNT_REPICK;\n`}};
		const {starterPatch, starterTree, patchAdding} = await setUpCourse(t, trees[written]);
		const {submit, grade, judgementOf, read} = await setUpCourse(t, trees[graded]);
		const {releasedStarter, laterReleases, operationsFile} = await lineOf('7.3');
		const work = `${laterReleases.fit(releasedStarter, written === 'later')}int mine;\n`;
		submit({
			'both/aufair.c': `${starterTree[classFile]}int mine;\n`,
			'both/aufair_ops.c': `${starterTree[operationsFile]}int more;\n`,
			'alone.c': work,
			'reformatted.c': work.replaceAll(')\n{', ') {').replaceAll('\t', '  ').replaceAll('\n', '\r\n'),
			'series/1.patch': starterPatch,
			'series/2.patch': patchAdding({[operationsFile]: 'int mine;\n'}),
		});
		await grade(['--trust']);
		const fitted = {'alone.c': classFile, 'reformatted.c': classFile, both: operationsFile, series: operationsFile};
		for (const [name, file] of Object.entries(fitted)) {
			t.regex(judgementOf(name).notGraded, built, name);
			t.is(read(name, `source/${file}`).includes('enum snt_e'), graded === 'later', name);
		}

		t.deepEqual(read('alone.c', 'changes.diff').match(/^[+-](?![+-]).*/gm), ['+int mine;']);
	});
}

test('a build that never ends is cut off', async t => {
	const {patchAdding, submit, grade} = await setUpCourse(t);
	submit({endless: patchAdding({[classFile]: '\n', Makefile: 'bzImage: wait\nwait:\n\t@exec sleep 1000\n'})});
	t.regex(
		(await grade(['--trust', '--timeout', '3'])).stdout,
		/- {2}endless: Not graded: It took longer than the 3 s/,
	);
});

test('only what has changed is judged again, and shards merge into the same table', async t => {
	const {cwd, patchAdding, submit, grade: gradeWith} = await setUpCourse(t);
	const grade = (args = []) => gradeWith(['--trust', ...args]);
	const broken = word => patchAdding({[classFile]: `error: no ${word}\n`});
	const table = out => fs.readFileSync(path.join(cwd, out, 'grades/grades.csv'), 'utf8');
	submit({a: broken('tea'), b: broken('tea'), c: broken('tea')});
	await grade();
	submit({b: broken('milk')});
	t.deepEqual((await grade()).stdout.match(/\w(?= \(unchanged\))/g).sort(), ['a', 'c']);

	t.regex((await grade(['--shard', '1/2', '--out', 'one'])).stdout, /^2 graded/m);
	t.regex((await grade(['--shard', '2/2', '--out', 'two'])).stdout, /^1 graded/m);
	await aufair(['grade', '--merge', 'one', 'two/grades', '--out', 'all'], {cwd});
	t.is(table('all'), table('build'));
});

test('without a sandbox, source is not graded until it is trusted', async t => {
	const {starterPatch, submit, grade, judgementOf} = await setUpCourse(t);
	submit({whole: starterPatch});
	const env = withoutSandbox(t);
	const {exitCode, stdout} = await grade([], env);
	t.regex(stdout, /whole: Not graded: [^]*no namespaces[^]*--trust[^]*0 graded, 1 not graded/);
	t.is(exitCode, 3);
	await grade(['--trust'], env);
	t.regex(judgementOf('whole').notGraded, built);
});

test('a broken tool or folder gives no score, and the next run tries again', async t => {
	const {cwd, patchAdding, submit, grade, judgementOf} = await setUpCourse(t);
	const patch = patchAdding({[classFile]: 'error: no tea\n'});
	submit({'late.patch.xz': (await execa('xz', {input: patch, encoding: 'buffer'})).stdout});
	const withBroken = tool => ({PATH: `${fakeTools(t, {[tool]: 'echo broken >&2; exit 1'})}:${process.env.PATH}`});
	for (const env of ['xz', 'patch', 'make', 'gcc', 'cp', 'find'].map(tool => withBroken(tool))) {
		const {exitCode, stdout} = await grade(['--trust'], env);
		t.regex(stdout, /^Not graded, and tried again on the next run:\n {2}late[^]*^0 graded, 1 not graded/m);
		t.not(exitCode, 0);
		t.regex(fs.readFileSync(path.join(cwd, 'build/grades/grades.csv'), 'utf8'), /^"late\.patch\.xz",,/m);
	}

	for (const variable of ['XDG_CACHE_HOME', 'TMPDIR']) {
		const {exitCode, stdout} = await grade(['--trust'], {[variable]: path.join(cwd, 'base/Makefile')});
		t.notRegex(stdout, /^1 graded/m, variable);
		t.not(exitCode, 0, variable);
	}

	t.is((await grade(['--trust'])).exitCode, 0);
	t.regex(judgementOf('late.patch.xz').problem, /no tea/);
});

test('--list says what counts and builds nothing, and --use settles a doubt for later runs', async t => {
	const {cwd, patchAdding, submit, grade, judgementOf} = await setUpCourse(t);
	const [first, second] = ['tea', 'milk'].map(word => patchAdding({[classFile]: `error: no ${word}\n`}));
	submit({'one/my.patch': first, 'two/final.patch': first, 'two/final2.patch': second});
	const {exitCode, stdout} = await grade(['--list']);
	t.regex(stdout, /^one: patch my\.patch\ntwo: CANNOT BE GRADED[^]*--use two=final2\.patch[^]*^1 of 2/m);
	t.is(exitCode, 2);
	t.false(fs.existsSync(path.join(cwd, 'build')));

	await grade(['--trust', '--use', 'two=final2.patch']);
	t.regex((await grade(['--trust'])).stdout, /two \(unchanged\)/);
	t.regex(judgementOf('two').problem, /no milk/);
});

test("a teacher's own files among the grades outlast a new judgement and a merge", async t => {
	const {cwd, patchAdding, submit, grade, read} = await setUpCourse(t);
	const grades = path.join(cwd, 'build/grades');
	submit({ann: patchAdding({[classFile]: 'error: no tea\n'})});
	await grade(['--trust']);
	const slug = fs.readdirSync(grades).find(name => name.startsWith('ann-'));
	const edited = `${fs.readFileSync(path.join(grades, 'grades.csv'), 'latin1')}"my own row"\r\n`;
	writeFiles(grades, {[`${slug}/feedback.txt`]: 'Well done', 'grades.csv': edited});
	writeFiles(path.join(grades, slug), {
		'changes.diff': 'annotated',
		'index.html': 'reworded',
		'source/notes': 'mine',
	});

	submit({ann: patchAdding({[classFile]: 'error: no milk\n'})});
	t.regex((await grade(['--trust'])).stderr, /grades\.csv may hold your work, so it is kept as grades\.kept\.csv/);
	t.regex(read('ann', 'grade.json'), /no milk/);
	submit({ann: patchAdding({[classFile]: 'error: no tea\n'})});
	await grade(['--trust', '--out', 'shard']);
	t.notRegex((await aufair(['grade', '--merge', 'shard'], {cwd})).stderr, /kept as/);
	t.regex(read('ann', 'grade.json'), /no tea/);
	t.deepEqual(
		['feedback.txt', 'changes.kept.diff', 'index.kept.html', 'source.kept/notes'].map(name => read('ann', name)),
		['Well done', 'annotated', 'reworded', 'mine'],
	);
	t.is(fs.readFileSync(path.join(grades, 'grades.kept.csv'), 'latin1'), edited);
});

test('actionlint passes our workflow, and that for courses', async t => {
	const lint = await createLinter();
	const problemsIn = text => lint(text, 'workflow.yml').map(({message}) => message);
	const workflow = fs.readFileSync('docs/grade.yml', 'utf8');
	t.deepEqual(problemsIn(workflow), []);
	t.deepEqual(problemsIn(fs.readFileSync('.github/workflows/qemu-test.yml', 'utf8')), []);
	t.not(problemsIn(workflow.replace('matrix.shard', 'matrix.tea')).length, 0);
});
