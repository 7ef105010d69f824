import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {parse} from 'csv-parse/sync';
import {scratch, snapshot, writeFiles} from '../../helpers/files.js';
import {csvRows, judged, marksFile, readOutput, record} from '../../helpers/gradebook.js';

const functions = [
	{name: 'aufair_add', status: 'right'},
	{name: 'aufair_take_next', status: 'wrong', rule: 'R5', explanation: 'Nobody ages.'},
];

test('a submission that is not graded has its reason and no number, even if it had a score before', async t => {
	const out = scratch(t);
	await record(out, {a: judged('Ann')});
	await record(out, {a: judged('Ann', {notGraded: 'The disk is full.'})});
	t.false(fs.existsSync(path.join(out, 'grades/a/gradescope.json')));
	t.deepEqual(Object.values(csvRows(out)[0]).filter(Boolean), ['Ann', 'Not graded: The disk is full.', 'a']);
	t.regex(readOutput(out, 'index.html'), /not graded[^]*The disk is full/);
	t.regex(readOutput(out, 'a/index.html'), /It has not been graded yet/);
	for (const name of ['index.html', 'a/index.html']) {
		t.notRegex(readOutput(out, name), /\d of 100|class="points passed/);
	}
});

test('the student and Gradescope get the reason for a wrong upload, without the advice for the teacher', async t => {
	const out = scratch(t);
	await record(out, {a: judged('Ann', {notGraded: 'It has two. Settle it with --use.', forStudent: 'It has two.'})});
	t.like(JSON.parse(readOutput(out, 'a/gradescope.json')), {score: 0, output: 'Not graded. It has two.'});
	t.regex(readOutput(out, 'a/index.html'), /<pre>It has two\.<\/pre>/);
});

test('grades.csv has the id, and the operations under both their headings', async t => {
	const out = scratch(t);
	await record(out, {a: judged('Ann', {id: '1012', kind: 'patch'}, ['T2'])});
	const expected = {name: 'Ann', score: '89', id: '1012', T2: '0', Operations: '2.5', kind: 'patch'};
	t.like(csvRows(out)[0], {...expected, folder: 'a'});
});

test('every output says what needs a reader, and only the teacher is told of a copy', async t => {
	const out = scratch(t);
	const open = [
		{name: 'aufair_add', status: 'right'},
		{name: 'aufair_tick', status: 'open'},
	];
	await record(out, {a: judged('Ann', {functions: open, equalsAnswer: true})});
	t.like(csvRows(out)[0], {score: '64', 'at stake': '36'});
	for (const name of ['grades.csv', 'index.html', 'a/index.html', 'a/gradescope.json']) {
		t.regex(readOutput(out, name), /Needs a reader: up to 36 more points are at stake.*aufair_tick/, name);
		t.is(readOutput(out, name).includes('equals the answer'), !name.startsWith('a/'), name);
	}
});

test('names stay text in the page and in a spreadsheet, whatever its separator', async t => {
	const out = scratch(t);
	const names = ['=1+1', '007', 'Zoë "Z", <b>', 'x;=1+1', 'x; "@A1', 'x\t+1', 'x\n=1', 'x\r-1', ';;=1', '\0=1'];
	await record(out, Object.fromEntries(names.map((name, index) => [`s${index}`, judged(name, {id: name})])));
	const text = readOutput(out, 'grades.csv');
	const cells = [...parse(text, {bom: true}).flat(), ...text.split(/[;\t\r\n]/)];
	t.deepEqual(
		cells.filter(cell => /^[\s"]*[-=+@]/.test(cell)),
		[],
	);
	t.true(text.includes(`"'007"`));
	t.true(readOutput(out, 'index.html').includes('>Zoë &#34;Z&#34;, &#60;b&#62;</a>'));
});

test("a student's folder has no trace of anybody else, and links to nothing outside", async t => {
	const out = scratch(t);
	const marks = marksFile(t, 'name,add,comment\nAnn,-1,Good\nBertram,-2,Private\n');
	await record(out, {a: judged('Ann'), b: judged('Bertram')}, {marks});
	t.notRegex(Object.values(snapshot(path.join(out, 'grades/a'))).join(''), /Bertram|Private|\.\.\//);
});

test("a student's page explains functions, tests that did not run and a diff with a NUL", async t => {
	const out = scratch(t);
	await record(out, {});
	writeFiles(out, {'grades/a/changes.diff': '+a\0b\n+last\n'});
	const judgement = judged('Ann', {functions, otherPolicy: 'It takes turns.'});
	judgement.tests.push({rule: 'T3', title: 'T3: later', status: 'failed', notRun: true});
	await record(out, {a: judgement});
	const page = readOutput(out, 'a/index.html');
	for (const text of ['Nobody ages.', '1 of 1 passed, 1 not run', 'another policy', '+a^@b', '+last']) {
		t.true(page.includes(text), text);
	}

	t.notRegex(page, /Gradescope|reader/);
});

test("the pages and the texts for Gradescope give each rule's name beside its code", async t => {
	const out = scratch(t);
	await record(out, {a: judged('Ann', {causes: ['R7: A turn is too long.']}, ['T3'])});
	for (const name of ['index.html', 'a/index.html', 'a/gradescope.json']) {
		t.true(readOutput(out, name).includes('Slices end (T3)'));
		t.true(readOutput(out, name).includes('One slice, then another task (R7): A turn is too long.'));
	}
});

test('the results for Gradescope are plain text, with a test named by the code of each rule', async t => {
	const out = scratch(t);
	await record(out, {a: judged('Ann', {}, ['T3'])});
	const results = JSON.parse(readOutput(out, 'a/gradescope.json'));
	t.like(results, {score: 90, execution_time: 1, output_format: 'text', test_output_format: 'text'});
	t.like(
		results.tests.find(({name}) => name === 'T3'),
		{score: 0, max_score: 2.5, visibility: 'visible', output_format: 'text', name_format: 'text'},
	);
});

test('nothing that Gradescope shows early depends on a hidden result', async t => {
	const shownEarly = async judgement => {
		const out = scratch(t);
		const marks = marksFile(t, 'name,set\nAnn,50\n');
		await record(out, {a: judgement}, {marks, rubric: {hidden: ['R5', 'Functions']}});
		const {output, tests} = JSON.parse(readOutput(out, 'a/gradescope.json'));
		t.is(tests.find(({name}) => name === 'R5').visibility, 'after_published');
		return {output, tests: tests.filter(({visibility}) => visibility === 'visible')};
	};

	const bad = judged('Ann', {functions, causes: ['R5: Nobody ages.'], problem: 'R5 hung.'}, ['R5', 'T1']);
	bad.tests.find(({rule}) => rule === 'T1').message += '\nLikely cause, under R5: Nobody ages.';
	const good = judged('Ann', {functions: functions.map(({name}) => ({name, status: 'right'}))}, ['T1']);
	t.deepEqual(await shownEarly(bad), await shownEarly(good));
	t.regex((await shownEarly(judged('Ann', {tests: [], problem: 'It does not compile.'}))).output, /not compile/);
});
