import fs from 'node:fs';
import path from 'node:path';
import {setTimeout} from 'node:timers/promises';
import test from 'ava';
import {functionNames} from '../../../check/functions.js';
import {silent} from '../../../events.js';
import {merge, withGradebook, writeSources} from '../../../grade/gradebook/index.js';
import {Throttle} from '../../../grade/gradebook/throttle.js';
import {defaultRubric} from '../../../grade/rubric.js';
import {scratch, snapshot, writeFiles} from '../../helpers/files.js';
import {csvRows, judged, readOutput, record, totalsOf} from '../../helpers/gradebook.js';

const options = {rubric: defaultRubric, listener: silent};

test('grades of version 1 merge, and those that were never tested lose their 0', async t => {
	const old = (name, rest) =>
		JSON.stringify({format: 'aufair-grade', version: 1, name, identity: 'x', seconds: 3, causes: [], ...rest});
	const tests = [
		{rule: 'S1', title: 'S1: operations', status: 'passed'},
		{rule: 'T1', title: 'T1: shares', status: 'failed', message: 'Unfair.'},
	];
	const shard = writeFiles(scratch(t), {
		'grades.csv':
			'\xEF\xBB\xBF"name","score","S1","kind","findings","folder"\r\n"a.patch",50,50,"patch","","a"\r\n',
		'a/grade.json': old('a.patch', {kind: 'patch', tests}),
		'a/index.html': '<a href="../index.html">All grades</a>',
		'b/grade.json': old('b.zip', {problem: 'No space left.', tests: []}),
		'b/gradescope.json': '{"score": 0}',
		'c/grade.json': old('c.patch', {problem: 'No sandbox.', refused: true, tests: []}),
	});
	const out = scratch(t);
	t.deepEqual(totalsOf(await merge([shard], {out, ...options})), {a: 50, b: undefined, c: undefined});
	t.like(csvRows(out)[0], {name: 'a.patch', Operations: '2.5'});
	t.false(readOutput(out, 'a/index.html').includes('../'));
	t.false(fs.existsSync(path.join(out, 'grades/b/gradescope.json')));
});

test('a grade of version 2 opens, without the credit that it gave for what was not seen', async t => {
	const {tests, ...rest} = judged('Ann', {version: 2});
	const ofJudge = {rule: 'T1', title: 'T1: SCHED_RR, judged the same way, fails', status: 'failed'};
	const functions = functionNames.map(name => ({name, status: name === 'aufair_tick' ? 'undecided' : 'right'}));
	const shard = writeFiles(scratch(t), {
		'grades.csv': '"name","folder"\r\n"Ann","a"\r\n',
		'a/grade.json': JSON.stringify({...rest, tests: [...tests, ofJudge], functions}),
	});
	const [{score}] = await merge([shard], {out: scratch(t), ...options});
	t.like(score, {total: 91, atStake: 9});
});

test('every folder has source/, and merging carries the starter along', async t => {
	const [shard, out] = [scratch(t), scratch(t)];
	await record(shard, {a: judged('Ann'), b: judged('Bob')});
	writeSources(path.join(shard, 'grades/a'), new Map(Object.entries({'k/a.c': '\xE9\0', '../../x.c': 'x'})));
	writeSources(path.join(shard, 'grades/starter'), new Map([['k/a.c', 'empty']]));
	await merge([shard], {out, ...options});
	await merge([out], {out, ...options});
	const sources = ['a', 'b', 'starter'].map(name => snapshot(path.join(out, 'grades', name, 'source')));
	t.deepEqual(sources, [{'k/a.c': '\xE9\0', 'x.c': 'x'}, {}, {'k/a.c': 'empty'}]);
});

test('a student whose folder cannot be written has a row, and does not drop out of a merge', async t => {
	const [shard, out] = [scratch(t), scratch(t)];
	const notes = [];
	const rows = await withGradebook(
		{...options, out: shard, students: [], listener: event => notes.push(event.text)},
		async book => {
			fs.writeFileSync(book.folderOf('a'), '');
			await book.add('a', judged('Ann'));
		},
	);
	t.deepEqual(totalsOf(rows), {a: 100});
	t.regex(notes.join(''), /not up to date/);
	const [row] = await merge([shard], {out, ...options});
	t.like(row, {slug: 'a', total: undefined, judgement: {name: 'Ann'}});
});

test('a run that fails keeps its rows in the table', async t => {
	const out = scratch(t);
	const run = withGradebook({...options, out, students: []}, async book => {
		await book.add('a', judged('Ann'));
		await book.add('b', judged('Bob'));
		throw new Error('Stopped.');
	});
	await t.throwsAsync(run, {message: 'Stopped.'});
	t.is(csvRows(out).length, 2);
});

test('many requests rewrite the tables once, and the last is not forgotten', async t => {
	let runs = 0;
	const throttle = new Throttle(async () => void runs++);
	await throttle.flush();
	for (let count = 0; count < 1000; count++) {
		throttle.request();
	}

	t.is(runs, 1);
	await setTimeout(1100);
	t.is(runs, 2);
});
