import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {replaceOutput} from '../../host/output-folder.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

const setUp = t => {
	const folder = path.join(scratch(t), 'results');
	const notes = [];
	return {
		folder,
		notes,
		replace: files =>
			replaceOutput(
				folder,
				text => notes.push(text),
				async draft => writeFiles(draft, files),
			),
		files: () => Object.fromEntries(Object.entries(snapshot(folder)).filter(([name]) => name !== '.aufair')),
	};
};

test("a run replaces the last one's files, and keeps all that the user added or edited", async t => {
	const {folder, notes, replace, files} = setUp(t);
	await replace({'report.html': '1', 'junit.xml': '1', 'old/a': '1', 'traces/a': '1', 'traces/b': '1'});
	writeFiles(folder, {'junit.xml': 'edited', 'traces/b': 'edited', 'traces/mine': 'mine', 'new.txt': 'mine'});
	await replace({'report.html': '2', 'junit.xml': '2', 'new.txt': '2'});
	t.deepEqual(files(), {
		...{'report.html': '2', 'junit.xml': '2', 'new.txt': '2'},
		...{'junit.kept.xml': 'edited', 'new.kept.txt': 'mine', 'traces/b': 'edited', 'traces/mine': 'mine'},
	});
	t.is(notes.length, 2);
	t.false(fs.existsSync(path.join(folder, 'old')));
});

test('stored results without a list of their files are replaced, but not the files beside them', async t => {
	const {folder, notes, replace, files} = setUp(t);
	writeFiles(folder, {'.aufair': '', 'report.html': '1', 'traces/churn-4.jsonl': '1', 'notes.txt': 'mine'});
	await replace({'report.html': '2'});
	t.deepEqual(files(), {'report.html': '2', 'notes.txt': 'mine'});
	t.deepEqual(notes, []);
});

test('a run that fails leaves the last results', async t => {
	const {folder, replace, files} = setUp(t);
	await replace({'report.html': '1'});
	const failing = async draft => {
		writeFiles(draft, {'report.html': '2'});
		throw new Error('Stopped.');
	};

	await t.throwsAsync(
		replaceOutput(folder, () => undefined, failing),
		{message: 'Stopped.'},
	);
	t.deepEqual(files(), {'report.html': '1'});
});
