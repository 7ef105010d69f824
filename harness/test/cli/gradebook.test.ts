import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair, printed} from '../helpers/cli.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {snapshot, writeFiles} from '../helpers/files.js';
import {csvRows, readOutput} from '../helpers/gradebook.js';

/** The invented kernel does not compile with this work, which is enough for a score. */
const setUp = async t => {
	const course = await setUpCourse(t);
	const {cwd, starterTree} = course;
	return {
		...course,
		out: path.join(cwd, 'build'),
		work: word => `${starterTree[classFile]}error: no ${word}\n`,
		grade: (...args) => course.grade(['--trust', ...args]),
	};
};

test('a gradebook remembers its settings, and takes other numbers only with --rejudge', async t => {
	const {cwd, out, work, submit, grade} = await setUp(t);
	submit({'ann.c': work('tea')});
	writeFiles(cwd, {'rubric.json': '{"reader": {"Design": 10}}'});
	await grade('--weights', '64', '--slice', '20');
	t.regex((await grade('--rubric', 'rubric.json')).stdout, /ann\.c \(unchanged\)/);
	const plain = await aufair(['grade', 'in', '--trust'], {cwd});
	t.regex(plain.stderr, /64 weights, a slice of 20 ticks.*given with --rubric/);
	t.regex(plain.stdout, /ann\.c \(unchanged\)[^]*Design has no mark yet for 1/);

	writeFiles(cwd, {'aufair.yml': 'weights: 64\nslice: 30\nrubric: {reader: {Style: 5}}'});
	const before = snapshot(out);
	const refused = await grade();
	t.regex(refused.stderr, /judged with 64 weights, a slice of 20 ticks.* this run has .* 30 ticks[^]*--rejudge/);
	t.is(refused.exitCode, 2);
	t.deepEqual(snapshot(out), before);
	t.notRegex((await grade('--rejudge')).stdout, /unchanged/);
	t.true('Style' in csvRows(out)[0]);

	// An option outlasts the course file until that changes.
	await grade('--rubric', 'rubric.json');
	await grade();
	t.true('Design' in csvRows(out)[0]);
	writeFiles(cwd, {'aufair.yml': 'weights: 64\nslice: 30\n'});
	await grade();
	t.false('Design' in csvRows(out)[0]);
});

test('a late download adds to the gradebook, and a student keeps their entry under a new name', async t => {
	const {cwd, out, work, submit, grade} = await setUp(t);
	const names = () => csvRows(out).map(({name, id, folder}) => `${name} ${id} ${folder.split('-')[0]}`);
	submit({'ann_1_91_a.c': work('tea'), 'bob_2_92_a.c': work('tea')});
	await grade();
	const onlyWith = async (name, ...args) => {
		fs.rmSync(path.join(cwd, 'in'), {recursive: true});
		submit({[name]: work('tea')});
		return grade(...args);
	};

	t.regex((await onlyWith('cy_3_93_a.c')).stderr, /unclear how in is laid out/);
	await grade('--layout', 'canvas');
	t.regex((await onlyWith('anne_1_94_a.c')).stdout, /^ann is now called anne[^]*^3 graded/m);

	t.deepEqual(names(), ['anne 1 ann', 'bob 2 bob', 'cy 3 cy']);
	await grade('--remove', '2');
	t.regex((await onlyWith('bob_2_92_a.c')).stdout, /bob is removed/);
	t.deepEqual(names(), ['anne 1 ann', 'cy 3 cy']);
	t.regex((await grade('--confirm', 'bob')).stdout, /^3 graded/m);
});

test('an older download does not undo a resubmission, from any folder of the course', async t => {
	const {cwd, out, work, submit, grade} = await setUp(t);
	writeFiles(cwd, {'aufair.yml': '', 'late/in/ann.c': work('milk')});
	submit({'ann.c': work('tea')});
	await grade();
	await aufair(['grade', 'in', '--trust'], {cwd: path.join(cwd, 'late')});
	t.regex((await grade()).stdout, /ann\.c: the gradebook keeps a later hand-in/);
	t.regex(csvRows(out)[0].findings, /no milk/);
	await grade('--confirm', 'ann.c');
	t.regex(csvRows(out)[0].findings, /no tea/);
});

test('the latest attempt counts, whichever download comes first', async t => {
	const {cwd, out, work, submit, grade} = await setUp(t);
	const onlyWith = async (day, word) => {
		fs.rmSync(path.join(cwd, 'in'), {recursive: true, force: true});
		submit({[`101-500 - Ann Quill - Nov ${day}, 2026 1022 AM/a.c`]: work(word)});
		return grade();
	};

	await onlyWith(10, 'milk');
	t.regex((await onlyWith(9, 'tea')).stdout, /Ann Quill: the gradebook keeps a later hand-in/);
	t.regex(csvRows(out)[0].findings, /no milk/);
	await onlyWith(11, 'sugar');
	t.regex(csvRows(out)[0].findings, /no sugar/);
});

test("a corrected layout doubles nobody, and a folder of several students' work is no submission", async t => {
	const {out, work, submit, grade} = await setUp(t);
	const files = [
		'Ann_1_assignsubmission_file_a.c',
		'Ann_1_assignsubmission_file_b.pdf',
		'Bob_2_assignsubmission_file_a.c',
	];
	submit(Object.fromEntries(files.map(name => [name, work('tea')])));
	await grade('--layout', 'plain');
	await grade('--layout', 'moodle');
	t.deepEqual(
		csvRows(out).map(({name}) => name),
		['Ann', 'Bob'],
	);
	submit(Object.fromEntries(files.map(name => [`section/${name}`, work('tea')])));
	t.regex((await grade()).stdout, /section: It holds several students' work/);
});

test('a choice waits for --confirm once the hand-in has changed', async t => {
	const {work, submit, grade} = await setUp(t);
	submit({'ann/a.c': work('tea'), 'ann/b.c': work('milk')});
	t.is((await grade('--use', 'ann=b.c')).exitCode, 0);
	submit({'ann/c.c': work('sugar')});
	for (const args of [['--list'], ['--use', 'ann=b.c']]) {
		const {exitCode, stdout} = await grade(...args);
		t.regex(stdout, /has changed since b\.c was chosen.*--confirm ann/);
		t.is(exitCode, 2);
	}

	t.regex((await grade('--confirm', 'ann')).stdout, /no milk/);
	t.is((await grade()).exitCode, 0);
});

test('a grade.json that cannot be read leaves its folder as it is', async t => {
	const {out, work, submit, grade} = await setUp(t);
	submit({'ann.c': work('tea'), 'bob.c': work('tea')});
	await grade();
	const [ann, bob] = csvRows(out).map(({folder}) => path.join(out, 'grades', folder));
	writeFiles(ann, {'grade.json': '{"format": "aufair-grade", "version": 99}'});
	writeFiles(bob, {'grade.json': '{"form'});
	const before = [snapshot(ann), snapshot(bob)];
	const {exitCode, stdout} = await grade();
	t.regex(stdout, /ann\.c: .*a newer aufair[^]*bob\.c: .*JSON/);
	t.is(exitCode, 2);
	t.deepEqual([snapshot(ann), snapshot(bob)], before);
});

test('an interrupted run leaves every row in the tables', async t => {
	const {out, work, patchAdding, submit, grade} = await setUp(t);
	submit({'ann.c': work('tea'), 'zoe.c': work('tea')});
	await grade();
	submit({bob: patchAdding({[classFile]: '\n', Makefile: 'bzImage: wait\nwait:\n\t@exec sleep 1000\n'})});
	const run = grade('--rejudge');
	await printed(run, /Grading 3 submissions/);
	run.kill('SIGINT');
	await run;
	t.like(csvRows(out), [{score: '0'}, {name: 'bob', score: ''}, {score: '0'}]);
	t.regex(readOutput(out, 'index.html'), /3 in all, 1 not graded/);
});

test('--list names the layout, accounts for each entry and shows the tests', async t => {
	const {work, submit, grade} = await setUp(t);
	submit({
		'Ann_1_assignsubmission_file_aufair.c': work('tea'),
		'Ann_1_assignsubmission_file_t1.c': 'int main(void) {}',
		'by-mail.c': work('tea'),
		'marks.csv': '',
	});
	t.deepEqual((await grade('--list', '--tests', '--layout', 'moodle')).stdout.split('\n'), [
		'Layout: moodle',
		"Left out, as nobody's work: marks.csv",
		'Not of that layout, so each is a submission by itself: by-mail.c',
		'',
		'Ann (1): file aufair.c',
		'    From: Ann_1_assignsubmission_file_aufair.c, Ann_1_assignsubmission_file_t1.c',
		'    Tests: t1',
		'by-mail.c: file by-mail.c',
		'    Tests: none',
		'',
		'2 of 2 submissions can be graded.',
	]);
});
