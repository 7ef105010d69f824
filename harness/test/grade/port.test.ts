import path from 'node:path';
import test from 'ava';
import {formatDiff} from '../../../kernel-patch/edits/diff.js';
import {apply, generate} from '../../../kernel-patch/index.js';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {checkSolution} from '../../check/index.js';
import {solutionIn} from '../../grade/check-functions.js';
import {SourceReader} from '../../grade/source-reader.js';
import {listSubmissions, unpackSubmission} from '../../grade/submissions/index.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';
import {setUpCourse} from '../helpers/course.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

const line = await lineOf('2.6.34');
const starter = line.starter.files({weights: 100, slice: 100, policy: 6});
const numbers = {weights: 100, slice: 100, policy: 6, linux: '2.6.34'};
const textbook = rightSolutions.get('textbook');
const finish = (text, functions = textbook) => text.replace(exercise, () => functions);

const read = async (t, files) => {
	const {cwd, base, submit} = await setUpCourse(t);
	const folder = submit(Object.fromEntries(Object.entries(files).map(([name, text]) => [`ada/${name}`, text])));
	const {submissions} = await listSubmissions(folder, {out: path.join(cwd, 'out'), scratch: scratch(t)});
	const {signal} = new AbortController();
	const contents = await unpackSubmission(submissions[0], {scratch: scratch(t), signal});
	return (await SourceReader.create({source: base, numbers, listener() {}})).read(contents, scratch(t), signal);
};

const assertPorted = async (t, files) => {
	const {own, changes, ported} = await read(t, files);
	t.deepEqual(ported, {from: '2.6.34', to: '6.12', obstacle: undefined});
	for (const [name, each] of Object.entries({'2.6.34': own.changes, 6.12: changes})) {
		const solution = await solutionIn(each, scratch(t));
		t.is(solution.line.name, name);
		t.is((await checkSolution(solution, await openSandbox())).status, 'passed');
	}
};

const oldTree = async t => {
	const source = writeFiles(scratch(t), inventedTree(line));
	await apply({source, starter: true});
	return {...snapshot(source), [line.classFile]: finish(starter[line.classFile])};
};

test.serial('a file for 2.6.34 is right on both lines', async t =>
	assertPorted(t, {'sched_aufair.c': finish(starter[line.classFile])}),
);

test.serial('so is one on the released starter, with its own fields and its own start of the queue', async t => {
	const functions = textbook.replace('\tif (index >=', '\tBUG_ON(!aq->is_set_up);\n$&');
	await assertPorted(t, {
		'mine.c': finish(line.releasedStarter, functions).replace('\tint i;\n', '$&\taq->is_set_up = true;\n'),
		'sched_aufair.h': starter[line.runqueueFile].replace('struct aufair_rq {\n', '$&\tbool is_set_up;\n'),
	});
});

test.serial('so is a patch to its starter', async t => {
	const before = starter[line.classFile];
	await assertPorted(t, {'my.patch': formatDiff([{path: line.classFile, before, after: finish(before)}])});
});

test.serial('so is a whole patch', async t => {
	const {patch} = await generate({source: writeFiles(scratch(t), inventedTree(line))});
	await assertPorted(t, {'all.patch': patch.toString('latin1')});
});

test.serial('so is a tree', async t => assertPorted(t, await oldTree(t)));

test('its tests count, in a tree and in a patch', async t => {
	const [name, text] = ['tools/testing/aufair/t1.c', 'int main(void) { return 0; }\n'];
	const before = starter[line.classFile];
	const patch = formatDiff([
		{path: line.classFile, before, after: finish(before)},
		{path: name, after: text},
	]);
	for (const files of [{...(await oldTree(t)), [name]: text}, {'my.patch': patch}]) {
		t.deepEqual([...(await read(t, files)).newFiles], [[name, text]]);
	}
});

test('an edit of the operations keeps it from running on another line', async t => {
	const work = finish(line.releasedStarter).replace('rq->aufair.nr_running--;', 'rq->aufair.nr_running -= 1;');
	t.regex((await read(t, {'aufair.c': work})).ported.obstacle, /changed the starter's dequeue_task_aufair/);
});

test('without the eight functions, it needs its image', async t => {
	const work = finish(line.releasedStarter).replaceAll('aufair_take_next', 'my_search');
	await t.throwsAsync(read(t, {'sched_aufair.c': work}), {
		name: 'SubmissionError',
		message: /needs the kernel image/,
	});
});
