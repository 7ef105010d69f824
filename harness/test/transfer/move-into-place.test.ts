import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {destinationOf} from '../../transfer/fetch.js';
import {moveIntoPlace} from '../../transfer/move-into-place.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

const setUp = t => {
	const root = writeFiles(scratch(t), {
		'outside/a': 'kept',
		'work/logs/a': 'old',
		'work/logs/b': 'mine',
		'new/a': '1',
		'new/z/c': '2',
	});
	process.chdir(path.join(root, 'work'));
	t.teardown(() => process.chdir('/'));
	return root;
};

test.serial('a path from outside the working folder arrives under its last name', t => {
	const names = ['a/b', '/tmp/log', '../../up', `${setUp(t)}/work/c/d`, '..x', '.'];
	t.deepEqual(names.map(destinationOf), ['a/b', 'log', 'up', 'c/d', '..x', '.']);
});

test.serial('a folder is merged', t => {
	setUp(t);
	moveIntoPlace('../new', 'logs');
	t.deepEqual(snapshot('logs'), {a: '1', b: 'mine', 'z/c': '2'});
});

test.serial('a link is never followed outside, and nothing is left half-changed', t => {
	setUp(t);
	fs.symlinkSync('../../outside', 'logs/z');
	t.throws(() => moveIntoPlace('../new', 'logs'), {message: /logs\/z is a link that leads outside/});
	t.is(fs.readFileSync('logs/a', 'utf8'), 'old');

	fs.symlinkSync('../outside/a', 'file');
	moveIntoPlace('../new/a', 'file');
	t.deepEqual([fs.readFileSync('file', 'utf8'), snapshot('../outside')], ['1', {a: 'kept'}]);
});

test.serial('a file does not replace a folder', t => {
	setUp(t);
	t.throws(() => moveIntoPlace('../new/a', 'logs'), {message: /a folder here, and a file in the guest/});
});
