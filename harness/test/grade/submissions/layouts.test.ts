import path from 'node:path';
import test from 'ava';
import {describeContents, identityOf, listSubmissions, unpackSubmission} from '../../../grade/submissions/index.js';
import {scratch, writeFiles} from '../../helpers/files.js';
import {answer, list, signal, zipOf} from './fixtures.js';

const metadata = `---
submission_1:
  :submitters:
  - :name: Ada
    :sid: 007
  - :name: Bob
    :sid:
    :email: bob@localhost
  :created_at: &1 today
...
submission_2:
  :submitters:
  - :name: Cy
  :created_at: *1
`;

const contentsFor = name => ({'.yml': metadata, '.txt': 'Naam: Ada Quill (a_q)\r\n'})[path.extname(name)] ?? answer;
const filesOf = names => Object.fromEntries(names.map(name => [name, contentsFor(name)]));
const folderOf = (t, names) => writeFiles(scratch(t), filesOf(names));
const zipFileOf = async (t, names) =>
	path.join(writeFiles(scratch(t), {'all.zip': await zipOf(filesOf(names))}), 'all.zip');
const rowsOf = submissions => submissions.map(({name, id = '', parts}) => `${name}|${id}|${parts.length}`);

for (const [layout, names, expected, leftOut = []] of [
	[
		'moodle',
		[
			'Ada L_1_assignsubmission_file/aufair.c',
			'Ada L_1_assignsubmission_onlinetext/onlinetext.html',
			'Ada L_2_assignsubmission_file_/aufair.c',
			'Bob_3_assignsubmission_file_Ada L_1_assignsubmission_file_aufair.c',
			'Bob_3_assignsubmission_file_times.csv',
			'Default group_assignsubmission_file/aufair.c',
		],
		['Ada L|1|2', 'Ada L|2|1', 'Bob|3|2', 'Default group||1'],
	],
	[
		'canvas',
		['ada_1_91_aufair-1.c', 'ada_1_92_report.pdf', 'ada_LATE_2_93_lab_3_a.c', 'bob_3_text.html', '.DS_Store'],
		['ada|1|2', 'ada|2|1', 'bob|3|1'],
		['.DS_Store'],
	],
	['canvas-anonymous', ['LATE_anon_12345_94_a.c', 'anon_aB3de_95_a.c'], ['anon|12345|1', 'anon|aB3de|1']],
	[
		'gradescope',
		['export/submission_1/t1_4_2_a.c', 'export/submission_metadata.yml'],
		['Ada, Bob|007, bob@localhost|1', 'Cy|submission_2|0'],
		['export/submission_metadata.yml'],
	],
	[
		'ilias',
		[
			'S/S.xlsx',
			'S/Feedback_files/to_a/a.pdf',
			'S/Abgaben/Petrovi___Ana_a_p_17/a.c',
			'S/Abgaben/Y__lmaz_Emre_e_18/a.c',
		],
		['Ana Petrovi__|17|1', 'Emre Y__lmaz|18|1'],
		['S/Feedback_files/', 'S/S.xlsx'],
	],
	['ilias', ['Team 5/L_Ada_al_17/aufair.c', 'Team 6/B_Bob_bb_18/a.pdf'], ['Team 5|5|1', 'Team 6|6|1']],
	[
		'blackboard',
		[
			'Lab_3_a_q_poging_2026-11-01-10-00-00.txt',
			'Lab_3_a_q_poging_2026-11-01-10-00-00_aufair.c',
			'Lab_3_b_q_poging_2026-11-01-10-00-00_aufair.c',
		],
		['Ada Quill|a_q|1', '3_b_q|3_b_q|1'],
	],
	[
		'brightspace',
		['index.html', '1-50 - Ada - Nov 1, 2026 905 PM/aufair.c', '2-50 - Bob - 2 November 2026 120 AM - my - a.c'],
		['Ada|1|1', 'Bob|2|1'],
		['index.html'],
	],
	[
		'sakai',
		[
			'Lab (3)/grades.csv',
			'Lab (3)/L, Bo(bl)/timestamp.txt',
			'Lab (3)/Q, Ada(aq)/Submission attachment(s)/aufair.c',
		],
		['L, Bo|bl|0', 'Q, Ada|aq|1'],
		['Lab (3)/grades.csv'],
	],
	[
		'plain',
		['Team 1/aufair.c', 'Team 2/a.c', 'ada_2026_1_final.c'],
		['Team 1||1', 'Team 2||1', 'ada_2026_1_final.c||1'],
	],
]) {
	test(`${names[0]} and the like are read as ${layout}, zipped or not`, async t => {
		const options = () => ({out: scratch(t), scratch: scratch(t)});
		const listing = await listSubmissions(folderOf(t, names), options());
		t.deepEqual({...listing, submissions: rowsOf(listing.submissions)}, {layout, submissions: expected, leftOut});

		const keysOf = async form => Promise.all(form.map(async each => `${each.slug} ${await identityOf(each)}`));
		for (const zipped of [names, names.map(name => `all/${name}`)]) {
			t.deepEqual(await keysOf(await list(t, await zipFileOf(t, zipped))), await keysOf(listing.submissions));
		}
	});
}

for (const [names, readings] of [
	[
		['os_2026_1_quill.c', 'os_2026_2_lind.c'],
		{canvas: ['os|2026|2'], plain: ['os_2026_1_quill.c||1', 'os_2026_2_lind.c||1']},
	],
	[
		['quill_2026_1_lab.c', 'lind_2026_1_lab.c'],
		{canvas: ['lind|2026|1', 'quill|2026|1'], plain: ['lind_2026_1_lab.c||1', 'quill_2026_1_lab.c||1']},
	],
	[
		['ada_7_90_a.c', 'ada_7_92_2026_notes.c', 'team_1_8_91_a.c'],
		{canvas: ['ada|7|2', 'team|1|1'], 'canvas-groups': ['ada|7|2', 'team_1|8|1']},
	],
	[
		['A_1_assignsubmission_file/a.c', 'B_2_assignsubmission_file/a.c', 'by-mail.c'],
		{moodle: ['A|1|1', 'B|2|1', 'by-mail.c||1']},
	],
	[['upload/aufair.c', 'upload/t1_4_2_a.c', 'upload/t2_1_5_b.c'], {plain: ['upload||1']}],
	[['lab/ada/aufair.c', 'lab/bob/aufair.c'], {'*/{name}': ['ada||1', 'bob||1'], plain: ['lab||1']}],
]) {
	test(`the teacher is asked how ${names.join(' and ')} are laid out`, async t => {
		const input = folderOf(t, names);
		const {message} = await t.throwsAsync(list(t, input), {name: 'InputError'});
		for (const [layout, expected] of Object.entries(readings)) {
			t.true(message.replaceAll("'", '').includes(`--layout ${layout}: ${expected.length} submission`), message);
			t.deepEqual(rowsOf(await list(t, input, {layout})), expected);
		}
	});
}

test("one student's folder with a class and its tests is one submission", async t => {
	t.deepEqual(rowsOf(await list(t, folderOf(t, ['ada/kernel/aufair.c', 'ada/notes/a.txt']))), ['ada||1']);
});

test("a pattern gives names and ids, and a student's own name for a file", async t => {
	const read = async (layout, ...names) => list(t, folderOf(t, names), {layout});
	t.deepEqual(rowsOf(await read('os (1)_{name}_{id}.*', 'os (1)_van_der_Lind_17.c', 'x.c')), [
		'van_der_Lind|17|1',
		'x.c||1',
	]);
	t.deepEqual(rowsOf(await read('{name}/{id}', 'Ada/1/a.c', 'Bob/2/a.c')), ['Ada|1|1', 'Bob|2|1']);
	t.deepEqual(rowsOf(await read('{name}_{id}_*', 'Mary_Ann_1001_a.c')), ['Mary_Ann|1001|1']);
	const [{parts}] = await read('{id}-*', 'wrapper/7-aufair.c', 'wrapper/7-my-ring.h');
	t.like(parts, [{name: 'aufair.c'}, {name: 'my-ring.h'}]);
	await t.throwsAsync(read('{id}-*', 'a.c'), {message: /No entry .* fits --layout \{id}-\*\. It has a\.c/});
	await t.throwsAsync(read('{user}', 'a.c'), {message: /not one of plain, moodle/});
});

test("a student who gives another's id does not join that submission", async t => {
	const submissions = await list(t, folderOf(t, ['ada_1.c', 'bob_1.c']), {layout: '{name}_{id}.c'});
	t.deepEqual(rowsOf(submissions), ['ada|1|1', 'bob|1|1']);
});

test('the usual layout settles a doubt, and gives way where nothing fits it', async t => {
	const read = async (usualLayout, name) => rowsOf(await list(t, folderOf(t, [name]), {usualLayout}));
	t.deepEqual(await read('canvas', 'ada_1_9_a.c'), ['ada|1|1']);
	t.deepEqual(await read('canvas', 'by-mail.c'), ['by-mail.c||1']);
	t.deepEqual(await read('plain', 'A_1_assignsubmission_file_a.c'), ['A|1|1']);
});

test('the latest attempt counts unless another is chosen, and an unknown order is no guess', async t => {
	const contentsOf = async (dates, choice) => {
		const files = Object.fromEntries(
			dates.map((date, n) => [`1-5 - Ada - ${date}/v${n}.c`, `${answer}int v${n};`]),
		);
		const [submission] = await list(t, writeFiles(scratch(t), files));
		return describeContents(await unpackSubmission(submission, {scratch: scratch(t), signal, choice}));
	};

	const dates = ['Nov 9, 2026 1022 AM', 'Nov 10, 2026 905 PM', 'Nov 10, 2026 1205 PM'];
	t.is(await contentsOf(dates), 'file v1.c');
	t.is(await contentsOf(dates, [dates[0]]), 'file v0.c');
	await t.throwsAsync(contentsOf(['3 marraskuu 2026 1022', '2 September 2026 1022']), {
		message: /unclear which counts/,
	});
});
