import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {silent} from '../../../events.js';
import {merge} from '../../../grade/gradebook/index.js';
import {defaultRubric} from '../../../grade/rubric.js';
import {scratch} from '../../helpers/files.js';
import {csvRows, judged, marksFile, readOutput, record, totalsOf} from '../../helpers/gradebook.js';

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
		Buffer.from('name;add;comment\r\n ZO\xCB ;\x962,5;late \x96 \x80\r\n', 'latin1'),
		utf16,
		Buffer.from(utf16).swap16(),
	]) {
		const [row] = await mark(t, contents);
		t.like(row, {total: 97.5, marks: [{add: -2.5, comment: 'late – €'}]});
	}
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
	t.like(JSON.parse(readOutput(out, 'marks.json')), {format: 'aufair-marks', version: 1});
	t.deepEqual(totalsOf(await record(out, {renamed: judged('Zoë Z', {id: '007'})})), {renamed: 95});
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
	const merged = async marks =>
		totalsOf(await merge([one, two], {out, marks, rubric: defaultRubric, listener: silent}));
	t.deepEqual(await merged(undefined), {...unmarked, zoe: 99, sam2: 98});
	t.deepEqual(await merged(marksFile(t, 'name,set\nsam1,7\n')), {...unmarked, sam1: 7});
	t.deepEqual(await merged(undefined), {...unmarked, sam1: 7});
});
