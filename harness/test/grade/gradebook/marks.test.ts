import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {scratch} from '../../helpers/files.js';
import {csvRows, judged, marksFile, merged, readOutput, record, totalsOf} from '../../helpers/gradebook.js';

const course = {
	zoe: judged('Zoë', {id: '007'}),
	sam1: judged('Sam', {id: '1'}),
	sam2: judged('Sam', {id: '2'}),
	odd: judged('=x;-y', {notGraded: 'The disk is full.'}),
};
const unmarked = {zoe: 100, sam1: 100, sam2: 100, odd: undefined};
const mark = async (t, text, out = scratch(t), only?) => record(out, course, {marks: marksFile(t, text), only});

test('marks are read as spreadsheets save them in any locale', async t => {
	const utf16 = Buffer.from('\uFEFFname\tadd\tset\tcomment\r\nZoë\t-2,5\t\tlate – €\r\n', 'utf16le');
	for (const contents of [
		'name,add,comment\nZoë,-2.5,late – €',
		'\uFEFFName;Add;Set;Comment\r\n;;;\r\n\r\nZoe\u0308;\u22122,5;;late – €\r\n',
		'sep=|\nname|add|comment\n7|-2.5|late – €\n',
		'Marks of week 3,,\rname,add,comment\r\'007,"-2,50",late – €\r',
		'name;add;comment\r\n ZOË ;–2,5;late – €\r\n',
		utf16,
		Buffer.from(utf16).swap16(),
	]) {
		const row = (await mark(t, contents)).at(-1);
		t.like(row, {total: 97.5, marks: [{add: -2.5, comment: 'late – €'}]});
	}
});

test('a file in another encoding is refused with its line, and never misread', async t => {
	const text = 'name;add;comment\r\nZoë;-2,5;\r\n';
	await t.throwsAsync(mark(t, Buffer.from(text, 'latin1')), {
		message: /marks\.csv:2: this is not UTF-8.*"CSV UTF-8"/,
	});
	await t.throwsAsync(mark(t, Buffer.from(text, 'utf16le')), {message: /marks\.csv:1: this is not UTF-8/});
});

test('marks add up, stop at 0, and give a submission that is not graded a score only by setting it', async t => {
	const added = await mark(t, 'name,add,set\nzoe,0.1,\nzoe,,50\nzoe,+0.2,\n1,-200,\nodd,5,\n');
	t.deepEqual(totalsOf(added), {...unmarked, zoe: 50.3, sam1: 0});
	t.is(totalsOf(await mark(t, 'name,set\nodd,0\n')).odd, 0);
});

test('a doubtful row is named by its line, and nothing is written', async t => {
	for (const [rows, message] of [
		['Zoë,1,,"two\nlines"\n\nZed,1', /line 5: "Zed" matches nobody/],
		['Sam,1', /line 2: "Sam" matches 2 submissions.*sam1, sam2/],
		['Zoë,"1,250"', /line 2: .*thousands or a fraction/],
		['Zoë,02. Mai', /line 2: .*Expected points/],
		['Zoë,2,5', /line 2: .*decimal comma/],
		['Zoë,2,5,,late', /line 2, "late" is under no heading/],
		['Zoë,,-5', /line 2: .*below 0/],
		['Zoë,,5\nZoë,,6', /line 3: .*earlier row/],
		['Zoë,,100.5', /line 2: set is 100.5, which is above its maximum of 100/],
		[',5', /line 2: .*no name/],
		['Zoë,1,,"open', /Quote Not Closed/],
	]) {
		const out = scratch(t);
		await t.throwsAsync(mark(t, `name,add,set,comment\n${rows}\n`, out), {name: 'InputError', message});
		t.deepEqual(fs.readdirSync(out), []);
	}

	await t.throwsAsync(mark(t, 'name,points,comment\nZoë,5,good\n'), {message: /no line with the headings/});
});

test('marks show everywhere, and last until another file replaces them', async t => {
	const out = scratch(t);
	await mark(t, 'name,add,comment\nZoë,-5,A day late\n', out);
	fs.rmSync(path.join(out, 'grades/zoe'), {recursive: true});
	t.is(totalsOf(await record(out, course)).zoe, 95);
	for (const name of ['index.html', 'zoe/index.html', 'zoe/gradescope.json']) {
		t.true(readOutput(out, name).includes('-5 points: A day late'));
	}

	t.like(csvRows(out).at(-1), {score: '95', 'before marks': '100', add: '-5', comment: 'A day late'});
	t.like(JSON.parse(readOutput(out, 'marks.json')), {format: 'aufair-marks', version: 2});
	const renamed = await record(out, {renamed: judged('Zoë Z', {id: '007'})}, {only: []});
	t.like(renamed.at(-1), {slug: 'zoe', total: 95, judgement: {name: 'Zoë Z'}});
	await mark(t, 'name,add\n', out);
	t.deepEqual(totalsOf(await record(out, course)), unmarked);
});

test('grades.csv is itself a file of marks', async t => {
	const out = scratch(t);
	const rows = await mark(t, 'name,add,set,comment\nsam2,-1,,-1 for style;=x\nodd,2,40,\n', out);
	const again = await mark(t, readOutput(out, 'grades.csv'));
	t.deepEqual(again, rows);
});

test("merging keeps each shard's marks, and brings back none that were withdrawn", async t => {
	const [one, two, out] = [scratch(t), scratch(t), scratch(t)];
	await mark(t, 'name,add\nzoe,-1\nodd,3\n', one, ['zoe', 'sam1']);
	await mark(t, 'name,add\nsam2,-2\n', two, ['sam2', 'odd']);
	const totals = async marks => totalsOf(await merged([one, two], out, {marks}));
	t.deepEqual(await totals(undefined), {...unmarked, zoe: 99, sam2: 98});
	t.deepEqual(await totals(marksFile(t, 'name,set\nsam1,7\n')), {...unmarked, sam1: 7});
	t.deepEqual(await totals(undefined), {...unmarked, sam1: 7});
});

test('marks for an earlier hand-in hold the row, even if they are given again, until they are confirmed', async t => {
	const out = scratch(t);
	const marks = marksFile(t, 'name,set,comment\nAnn,35,Did not boot\n');
	const run = async (handIn, options) => (await record(out, {a: judged('Ann', {handIn})}, options))[0];
	t.is((await run('first', {marks})).total, 35);
	for (const options of [{}, {marks: marksFile(t, 'name,set,comment\nAnn,35,Did not boot!\n')}, {marks}]) {
		const {total, judgement} = await run('second', options);
		t.is(total, undefined);
		t.regex(judgement.notGraded, /has changed since its marks.*scores 100.*--confirm a/);
		t.notRegex(readOutput(out, 'a/index.html'), /--confirm|Did not boot/);
	}

	t.is((await run('second', {confirm: ['Ann']})).total, 35);
	t.is((await run('second', {marks})).total, 35);
	// The teacher cannot have seen a hand-in that arrives with the marks.
	t.is((await run('third', {marks: marksFile(t, 'name,set\nAnn,40\n')})).total, undefined);
	t.is((await run('third', {marks: marksFile(t, 'name,add\nAnn,-5\n')})).total, 95);
});

test("a reader's item is at stake until the marks fill it, and has a maximum", async t => {
	const out = scratch(t);
	const run = async (text, rubric) =>
		(await record(out, {a: judged('Ann')}, {rubric, marks: text && marksFile(t, text)}))[0];
	t.like(await run(undefined, {reader: {Design: 10}}), {total: 90, score: {atStake: 10}});
	t.like(csvRows(out)[0], {Design: '', Functions: '64.8'});
	t.like(await run('name;DESIGN\nAnn;7,25\n'), {total: 97.25, score: {atStake: 0}});
	t.like(await run(readOutput(out, 'grades.csv')), {total: 97.25});
	await t.throwsAsync(run('name,Design\nAnn,11\n'), {message: /line 2: Design is 11, .* maximum of 10/});
	t.regex((await run(undefined, {reader: {Design: 5}})).judgement.notGraded, /7.25, above the maximum of 5/);
	t.regex((await run('name,Design,add\nAnn,5,1\n')).judgement.notGraded, /bring it to 101, above the maximum/);
});
