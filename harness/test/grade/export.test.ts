import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {namesInZip, scratch} from '../helpers/files.js';
import {judged, marksFile, record} from '../helpers/gradebook.js';

const exportInto = async (t, judgements, options, text, args = []) => {
	const cwd = scratch(t);
	await record(path.join(cwd, 'build'), judgements, options);
	fs.writeFileSync(path.join(cwd, 'sheet.csv'), text);
	const result = await aufair(['course', 'export', '--into', 'sheet.csv', ...args], {cwd});
	const file = name => path.join(cwd, 'build/export', name);
	const feedback = async () => namesInZip(file('feedback.zip'));
	return {...result, feedback, sheet: () => fs.readFileSync(file('sheet.csv'), 'utf8')};
};

const lines = (...rows) => `${rows.join('\n')}\n`;
const moodle = {layout: 'moodle'};

test("Moodle's worksheet is filled in its own language and scale, and who is on one side only is listed", async t => {
	const sheet = (ann, zoe) =>
		lines(
			'\uFEFFID,Name,Matrikel,Status,Bewertung,Bestwertung,Änderbar,Kommentar',
			`Teilnehmer/in1,Ann O'Neil,007,Abgegeben,${ann},"20,00",Ja,"Zwei\nZeilen"`,
			`Teilnehmer/in2,Zoë_Z,,Abgegeben,${zoe},"20,00",Ja,`,
			'Teilnehmer/in3,Cy,,Abgegeben,"5,00","20,00",Ja,',
			'Teilnehmer/in4,Di,,Keine Abgabe,,"20,00",Ja,',
			'Teilnehmer/in5,Flo,,Abgegeben,,"20,00",Ja,',
		);
	const judgements = {
		ann: judged('Ann ONeil', {id: '1'}, ['T2']),
		zoe: judged('Zoë Y', {id: '2'}),
		cy: judged('Cy', {id: '3', notGraded: 'It is empty.'}),
		ed: judged('Ed', {id: '9'}),
		flo: judged('Flo', {id: '5', functions: [{name: 'aufair_add', status: 'open'}]}),
	};
	const result = await exportInto(t, judgements, moodle, sheet('', '"1,00"'));
	t.is(result.sheet(), sheet('"17,80"', '"20,00"'));
	t.regex(result.stdout, /Cy \(3\): It is empty\.\n {2}Flo \(5\): Needs a reader/);
	t.regex(result.stdout, /Only in the gradebook:\n {2}Ed \(9\): 100\n\nOnly in sheet\.csv.*\n {2}Di \(4\)/);
	t.regex(result.stdout, /Had another mark in Moodle:\n {2}Zoë_Z/);
	t.is(result.exitCode, 2);
	t.deepEqual(await result.feedback(), [
		'Ann ONeil_1_assignsubmission_file_/feedback.html',
		'Zoë Y_2_assignsubmission_file_/feedback.html',
	]);
});

test("each member gets a group's mark, whoever has the group's number", async t => {
	const sheet = (...marks) =>
		lines(
			'Identifier,Name,Status,Group,Grade,Maximum,Open',
			...['Team_1', 'Team_1', 'Team 2', 'Default group'].map(
				(group, n) => `Participant ${n + 1},Student ${n},Submitted,${group},${marks[n] ?? ''},100.00,Yes`,
			),
		);
	const groups = {a: judged('Team 1', {id: '3'}, ['T2']), b: judged('Team 2', {id: '1'}), c: judged('Default group')};
	const result = await exportInto(t, groups, moodle, sheet());
	t.is(result.sheet(), `\uFEFF${sheet('89.00', '89.00', '100.00', '100.00')}`);
	t.is(result.exitCode, 0);
	t.deepEqual(
		(await result.feedback()).map(name => name.split('_assign')[0]),
		['Team 1_3', 'Team 2_1'],
	);
});

test("a group's mark goes to no group of a like name", async t => {
	const sheet = (mark = '') =>
		lines('\uFEFFID,Name,Status,Group,Grade,Max,Open', `P 1,Ann,In,C++,${mark},100,Yes`, 'P 2,Bo,In,C#,,100,Yes');
	t.is((await exportInto(t, {a: judged('C++', {id: '2'})}, moodle, sheet())).sheet(), sheet('100.00'));
});

test('blind marking goes by the numbers', async t => {
	const sheet = mark =>
		lines('\uFEFFID,Status,Bewertung,Bestwertung,Offen', `Teilnehmer/in7,Abgegeben,${mark},100,Ja`);
	t.is((await exportInto(t, {a: judged('Teilnehmerin', {id: '7'})}, moodle, sheet(''))).sheet(), sheet('100.00'));
});

const canvas = (ann = '') =>
	[
		'Student;ID;SIS User ID;Section;Lab 2 (501);Lab 3 (502);Final Score',
		';;;;;Manual Posting;',
		'    Points Possible;;;;5,00;10,00;(schreibgeschützt)',
		`Berg, Ann;101;9001;A;1,00;${ann};20,00`,
		'Lind, Bo;102;9002;A;;EX;',
		'',
	].join('\r\n');

test("Canvas's export is filled in the chosen column, and an excused student stays so", async t => {
	const judgements = {a: judged('bergann', {id: '101'}, ['T2']), b: judged('lindbo', {id: '102'})};
	const run = async args => exportInto(t, judgements, {layout: 'canvas'}, `\uFEFF${canvas()}`, args);
	t.regex((await run([])).stderr, /--column 'Lab 2 \(501\)'\n {2}--column 'Lab 3 \(502\)'/);
	const result = await run(['--column', 'Lab 3']);
	t.is(result.sheet(), canvas('8,90'));
	t.regex(result.stdout, /lindbo \(102\): Canvas has them as excused/);
});

test('work from elsewhere goes by a student number or a name, and two for one student get no mark', async t => {
	const run = async judgements => exportInto(t, judgements, {}, canvas(), ['--column', '502']);
	t.is((await run({a: judged('x', {id: '9001'})})).sheet(), canvas('10,00'));
	t.is((await run({a: judged('Ann Berg.tar.gz')})).sheet(), canvas('10,00'));
	t.is((await run({a: judged('x', {id: '101'})})).sheet(), canvas());
	const namesakes = await run({a: judged('Ann Berg', {id: '555'}, ['T2']), b: judged('Ann Berg', {id: '009001'})});
	t.is(namesakes.sheet(), canvas('10,00'));
	const twice = await run({a: judged('x', {id: '9001'}), b: judged('Ann Berg')});
	t.is(twice.sheet(), canvas());
	t.regex(twice.stdout, /a is found as the same student/);
});

test("a mark waits for the reader's item, which the export can bring", async t => {
	const run = async args =>
		exportInto(t, {a: judged('Ann Berg')}, {rubric: {reader: {Design: 10}}}, canvas(), [
			'--column',
			'502',
			...args,
		]);
	t.is((await run([])).sheet(), canvas());
	t.is((await run(['--marks', marksFile(t, 'name,Design\nAnn Berg,5\n')])).sheet(), canvas('9,50'));
});

test('any other file is refused with the cause', async t => {
	for (const [text, message] of [
		['name,score\nAnn,1\n', /neither .* Moodle, nor .* Canvas/],
		['', /neither/],
		['Identifier,Name,Status,Grade,Scale,Open\nParticipant 1,Ann,Submitted,,Fail Pass,Yes\n', /not to a scale/],
		[Buffer.from(canvas(), 'latin1'), /sheet\.csv:3: this is not UTF-8/],
	]) {
		const {exitCode, stderr} = await exportInto(t, {a: judged('Ann')}, {}, text);
		t.is(exitCode, 2);
		t.regex(stderr, message);
	}
});
