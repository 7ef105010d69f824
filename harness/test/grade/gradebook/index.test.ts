import fs from 'node:fs';
import path from 'node:path';
import {setTimeout} from 'node:timers/promises';
import test from 'ava';
import {functionNames} from '../../../check/functions.js';
import {writeSources} from '../../../grade/gradebook/index.js';
import {Throttle} from '../../../grade/gradebook/throttle.js';
import {scratch, snapshot, writeFiles} from '../../helpers/files.js';
import {csvRows, judged, marksFile, merged, readOutput, record, totalsOf} from '../../helpers/gradebook.js';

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
	t.deepEqual(totalsOf(await merged([shard], out)), {a: 50, b: undefined, c: undefined});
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
	const [{score}] = await merged([shard], scratch(t));
	t.like(score, {total: 91, atStake: 9});
});

test('every folder has source/, and merging carries the starter along', async t => {
	const [shard, out] = [scratch(t), scratch(t)];
	await record(shard, {a: judged('Ann'), b: judged('Bob')});
	writeSources(path.join(shard, 'grades/a'), new Map(Object.entries({'k/a.c': '\xE9\0', '../../x.c': 'x'})));
	writeSources(path.join(shard, 'grades/starter'), new Map([['k/a.c', 'empty']]));
	await merged([shard], out);
	await merged([out], out);
	const sources = ['a', 'b', 'starter'].map(name => snapshot(path.join(out, 'grades', name, 'source')));
	t.deepEqual(sources, [{'k/a.c': '\xE9\0', 'x.c': 'x'}, {}, {'k/a.c': 'empty'}]);
});

test('a stored gradebook keeps its numbers, its marks and those who fell out of its table', async t => {
	const old = (name, id) => JSON.stringify(judged(name, {version: 2, id}));
	const marks = [{slug: 'ann', name: 'Ann', id: '1', given: '2026-01-01T00:00:00Z', marks: [{add: 5}]}];
	const out = writeFiles(scratch(t), {
		'grades/.aufair': '',
		'grades/grades.csv': '"name","id","folder"\r\n"Ann","\'1","ann"\r\n',
		'grades/marks.json': JSON.stringify({format: 'aufair-marks', version: 1, students: marks}),
		'grades/ann/grade.json': old('Ann', '1'),
		'grades/ann/results/results.json': '{"configuration": {"weights": 64, "slice": 20}}',
		'grades/former-name/grade.json': old('Anne', '1'),
		'grades/bob/grade.json': old('Bob', '2'),
	});
	await t.throwsAsync(record(out, {}, {weights: 100}), {message: /judged with 64 weights, a slice of 20 ticks/});
	t.deepEqual(totalsOf(await record(out, {})), {ann: 105, bob: 100});
	t.like(JSON.parse(readOutput(out, 'gradebook.json')), {version: 1, settings: {numbers: {weights: 64, slice: 20}}});
	t.deepEqual(totalsOf(await record(out, {})), {ann: 105, bob: 100});
});

test('a student whose folder cannot be written has a row, and does not drop out of a merge', async t => {
	const [shard, out] = [scratch(t), scratch(t)];
	await record(shard, {a: judged('Ann')});
	fs.rmSync(path.join(shard, 'grades/a'), {recursive: true});
	fs.writeFileSync(path.join(shard, 'grades/a'), '');
	t.like(await record(shard, {}), [{slug: 'a', total: undefined}]);
	t.like(await merged([shard], out), [{slug: 'a', total: undefined, judgement: {name: 'Ann'}}]);
});

test('a merge takes the judgement of the latest hand-in, in any order, and misses a missing shard', async t => {
	const [one, two] = [scratch(t), scratch(t)];
	const ann = judged('Ann', {handIn: 'a'});
	const [first, second] = [judged('Bob', {handIn: 'b1'}, ['T2']), judged('Bob', {handIn: 'b2'})];
	await record(one, {ann, bob: first}, {only: ['ann']});
	await record(two, {ann, bob: first}, {only: ['bob']});
	t.deepEqual(totalsOf(await merged([one], scratch(t))), {ann: 100, bob: undefined});

	t.deepEqual(totalsOf(await record(two, {ann, bob: second}, {only: ['ann']})), {ann: 100});
	t.deepEqual(totalsOf(await merged([one, two], scratch(t))), {ann: 100, bob: undefined});
	await record(one, {ann, bob: second}, {only: ['bob']});
	for (const shards of [
		[one, two],
		[two, one],
	]) {
		t.deepEqual(totalsOf(await merged(shards, scratch(t))), {ann: 100, bob: 100});
	}
});

test('shards bring their settings along, and must agree on them', async t => {
	const [one, two, three] = [scratch(t), scratch(t), scratch(t)];
	const rubric = {T2: 0};
	await record(one, {a: judged('Ann', {}, ['T2'])}, {weights: 64, rubric});
	await record(two, {b: judged('Bob')}, {weights: 64});
	await record(three, {c: judged('Cy')}, {rubric});
	t.deepEqual(totalsOf(await merged([one], scratch(t))), {a: 100});
	await t.throwsAsync(merged([one, two], scratch(t)), {message: /differ in --rubric/});
	await t.throwsAsync(merged([one, three], scratch(t)), {message: /100 weights.*the rest with 64/});
	t.like(await merged([one, two], scratch(t), {rubric: marksFile(t, '{}')}), [{total: 89}, {total: 100}]);
});

test('a stored file of a later version stops the run, and changes nothing', async t => {
	for (const name of ['gradebook.json', 'marks.json', 'choices.json']) {
		const out = scratch(t);
		await record(out, {a: judged('Ann')});
		writeFiles(out, {[`grades/${name}`]: readOutput(out, name).replace(/"version": \d/, '"version": 9')});
		const before = snapshot(out);
		await t.throwsAsync(record(out, {}, {marks: marksFile(t, 'name,add\n')}), {message: /a newer aufair/});
		t.deepEqual(snapshot(out), before);
	}
});

test('many requests rewrite the tables once, and the last is not forgotten', async t => {
	let runs = 0;
	const throttle = new Throttle(async () => void runs++);
	await throttle.flush();
	for (let count = 0; count < 1000; count++) {
		throttle.request();
	}

	t.is(runs, 1);
	await setTimeout(200);
	t.is(runs, 2);
});
