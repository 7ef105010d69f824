import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execaSync} from 'execa';
import {identityOf, unpackSubmission} from '../../../grade/submissions/index.js';
import {digest} from '../../../host/files.js';
import {scratch, writeFiles} from '../../helpers/files.js';
import {answer, list, replaceBytes, signal, zipOf} from './fixtures.js';

const listZip = async (t, bytes) => list(t, path.join(writeFiles(scratch(t), {'all.zip': bytes}), 'all.zip'));
const outcomeOf = async (t, submission) =>
	unpackSubmission(submission, {scratch: scratch(t), signal}).then(
		({kind}) => kind,
		({name}) => name,
	);

test('odd entries of a folder spoil only themselves', async t => {
	const input = writeFiles(scratch(t), {'Zoë B.c': answer});
	fs.writeFileSync(Buffer.from(`${input}/\u00C4.zip`, 'latin1'), await zipOf({'aufair.c': answer}));
	fs.symlinkSync('nowhere', path.join(input, 'dangling'));
	execaSync('mkfifo', [path.join(input, 'fifo')]);
	const submissions = await list(t, input);
	t.is(submissions[1].slug, `Zoe-B.c-${digest('Zoë B.c').slice(0, 6)}`);
	await t.notThrowsAsync(Promise.all(submissions.map(async each => identityOf(each))));
	t.deepEqual(await Promise.all(submissions.map(async each => `${each.name} ${await outcomeOf(t, each)}`)), [
		'%C4.zip files',
		'Zoë B.c files',
		'dangling SubmissionError',
		'fifo SubmissionError',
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

test('the identity follows bytes and names', async t => {
	const identity = async files => identityOf((await list(t, writeFiles(scratch(t), files)))[0]);
	const identities = [
		await identity({'ada/a.c': '1'}),
		await identity({'ada/a.c': '2'}),
		await identity({'ada/b.c': '1'}),
	];
	t.is(new Set(identities).size, 3);
});
