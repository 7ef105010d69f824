import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execaSync} from 'execa';
import {identityOf, readChoices, unpackSubmission} from '../../../grade/submissions/index.js';
import {digest} from '../../../host/files.js';
import {scratch, writeFiles} from '../../helpers/files.js';
import {answer, list, replaceBytes, signal, zipOf} from './fixtures.js';

const metadata = `---
submission_1:
  :submitters:
  - :name: Ada
    :sid: 007
  - :name: Bob
    :sid:
    :email: bob@localhost
`;

const listZip = async (t, bytes) => list(t, path.join(writeFiles(scratch(t), {'all.zip': bytes}), 'all.zip'));
const outcomeOf = async (t, submission) =>
	unpackSubmission(submission, {scratch: scratch(t), signal}).then(
		({kind}) => kind,
		({name}) => name,
	);

for (const [system, names, expected] of [
	[
		'Moodle',
		[
			'Ada L_1_assignsubmission_file/aufair.c',
			'Ada L_1_assignsubmission_onlinetext/onlinetext.html',
			'Ada L_2_assignsubmission_file_/aufair.c',
			'Bob_3_assignsubmission_file_aufair.c',
			'Bob_3_assignsubmission_file_report.pdf',
			'by-mail.c',
		],
		['Ada L|1|2', 'Ada L|2|1', 'Bob|3|2', 'by-mail.c||1'],
	],
	[
		'Canvas',
		[
			'ada_1_91_aufair-1.c',
			'ada_1_92_report.pdf',
			'ada_LATE_2_93_3_sheet.c',
			'anon_aB3de_94_a.c',
			'bob_3_text.html',
		],
		['ada|1|2', 'ada|2|1', 'anon|aB3de|1', 'bob|3|1'],
	],
	[
		'Gradescope',
		['export/submission_1/aufair.c', 'export/submission_2/aufair.c', 'export/submission_metadata.yml'],
		['Ada, Bob|007, bob@localhost|1', 'submission_2||1'],
	],
	['ILIAS', ['Sheet/Sheet.xlsx', 'Sheet/Abgaben/Lovelace_Ada_a_l_17/aufair.c'], ['Ada Lovelace|17|1']],
	[
		'ILIAS with teams',
		['Sheet/Abgaben/Team 5/L_Ada_al_17/aufair.c', 'Sheet/Abgaben/Team 5/B_Bob_bb_18/a.pdf'],
		['Team 5|5|1'],
	],
	[
		'GitHub Classroom',
		['os-3-submissions/os-3-ada-l/aufair.c', 'os-3-submissions/os-3-bob/a.c'],
		['ada-l|ada-l|1', 'bob|bob|1'],
	],
	['no system', ['Team 1/aufair.c', 'ada_2026_01_final.c'], ['Team 1||1', 'ada_2026_01_final.c||1']],
]) {
	test(`the download of ${system} gives the same submissions, zipped or not`, async t => {
		const files = Object.fromEntries(names.map(name => [name, name.endsWith('.yml') ? metadata : answer]));
		const wrapped = Object.fromEntries(Object.entries(files).map(([name, text]) => [`all/${name}`, text]));
		const forms = [
			await list(t, writeFiles(scratch(t), files)),
			await listZip(t, await zipOf(files)),
			await listZip(t, await zipOf(wrapped)),
		];
		const keysOf = async form => Promise.all(form.map(async each => `${each.slug} ${await identityOf(each)}`));
		for (const form of forms) {
			t.deepEqual(
				form.map(({name, id = '', parts}) => `${name}|${id}|${parts.length}`),
				expected,
			);
			t.deepEqual(await keysOf(form), await keysOf(forms[0]));
		}
	});
}

test('odd entries of a folder spoil only themselves', async t => {
	const input = writeFiles(scratch(t), {'Zoë B.c': answer});
	fs.writeFileSync(Buffer.from(`${input}/\u00C4.zip`, 'latin1'), await zipOf({'aufair.c': answer}));
	fs.symlinkSync('nowhere', path.join(input, 'dangling'));
	execaSync('mkfifo', [path.join(input, 'fifo')]);
	const submissions = await list(t, input);
	t.is(submissions[0].slug, `Zoe-B.c-${digest('Zoë B.c').slice(0, 6)}`);
	await t.notThrowsAsync(Promise.all(submissions.map(async each => identityOf(each))));
	t.deepEqual(await Promise.all(submissions.map(async each => `${each.name} ${await outcomeOf(t, each)}`)), [
		'Zoë B.c files',
		'dangling SubmissionError',
		'fifo SubmissionError',
		'Ä.zip files',
	]);
});

test('a damaged member of a download spoils only its submission', async t => {
	const zip = await zipOf({'ada/aufair.c': `${answer}// sound`, 'bob/aufair.c': answer});
	const submissions = await listZip(t, replaceBytes(zip, '// sound', '// wrong'));
	t.deepEqual(await Promise.all(submissions.map(async each => outcomeOf(t, each))), ['SubmissionError', 'files']);
});

test('an input that is missing, empty or no whole zip file is refused', async t => {
	const zip = await zipOf({'ada.c': answer});
	await t.throwsAsync(list(t, '/nowhere'), {name: 'InputError'});
	await t.throwsAsync(list(t, scratch(t)), {name: 'InputError'});
	await t.throwsAsync(listZip(t, zip.subarray(0, 100)), {name: 'InputError'});
	await t.throwsAsync(listZip(t, 'text'), {name: 'InputError'});
});

test('the identity follows bytes, names and the choice', async t => {
	const identity = async (files, choice) => identityOf((await list(t, writeFiles(scratch(t), files)))[0], choice);
	const identities = [
		await identity({'ada/a.c': '1'}),
		await identity({'ada/a.c': '2'}),
		await identity({'ada/b.c': '1'}),
		await identity({'ada/a.c': '1'}, ['a.c']),
	];
	t.is(new Set(identities).size, 4);
});

test('choices are stored, replaced and removed', async t => {
	const submissions = await list(
		t,
		writeFiles(scratch(t), {'ada_1_8_a.c': '', 'ada_2_9_a.c': '', 'bob_3_7_a.c': ''}),
	);
	const [first, , bob] = submissions;
	const folder = scratch(t);
	const read = async (uses, store = true) =>
		Object.fromEntries(await readChoices(folder, uses, submissions, {store}));
	await read(['1=a', `${first.label}=b=c`, 'bob=d']);
	t.deepEqual(await read(['bob=e'], false), {[first.slug]: ['a', 'b=c'], [bob.slug]: ['e']});
	await read(['1=']);
	t.deepEqual(await read([]), {[bob.slug]: ['d']});
	for (const use of ['ada=a', 'eve=a', 'bob']) {
		await t.throwsAsync(read([use]), {name: 'InputError'});
	}
});
