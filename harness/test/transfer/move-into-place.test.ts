import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {destinationOf} from '../../transfer/fetch.js';
import {moveIntoPlace as move} from '../../transfer/move-into-place.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

const moveIntoPlace = (arrived, destination, sent = {}, {since = Infinity, received = sent} = {}) =>
	move({arrived, source: path.resolve(destination), destination}, {sent, received, since});

const sentAs = files =>
	Object.fromEntries(Object.entries(files).map(([name, contents]) => [path.resolve(name), {contents, mode: 0o644}]));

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

test.serial('only what the guest changed comes back, and what both changed is kept twice', t => {
	const root = setUp(t);
	const names = ['neither', 'host', 'deleted', 'guest', 'both.txt', 'alike'];
	const sent = sentAs(Object.fromEntries(names.map(name => [`data/${name}`, 'old'])));
	writeFiles('data', {neither: 'old', host: 'host', guest: 'old', 'both.txt': 'host', alike: 'new'});
	const inGuest = {neither: 'old', host: 'old', deleted: 'old', guest: 'guest', 'both.txt': 'guest', alike: 'new'};
	const arrived = writeFiles(path.join(root, 'arrived'), {...inGuest, 'both.guest.txt': 'another'});
	t.deepEqual(moveIntoPlace(arrived, 'data', sent), [{file: 'data/both.txt', keptAs: 'data/both.guest-2.txt'}]);
	t.deepEqual(snapshot('data'), {
		...{neither: 'old', host: 'host', guest: 'guest', alike: 'new'},
		...{'both.txt': 'host', 'both.guest.txt': 'another', 'both.guest-2.txt': 'guest'},
	});
});

test.serial('a file that was not sent is kept if it was written during the run', t => {
	setUp(t);
	moveIntoPlace('../new', 'logs', {}, {since: 0});
	t.deepEqual(snapshot('logs'), {a: 'old', 'a.guest': '1', b: 'mine', 'z/c': '2'});
});

test.serial('a program that was adapted to an old kernel does not replace its original', t => {
	setUp(t);
	moveIntoPlace('../new', 'logs', sentAs({'logs/a': 'old'}), {received: sentAs({'logs/a': '1'})});
	t.is(snapshot('logs').a, 'old');
});

test.serial('a file from elsewhere in the guest does not replace an input of the same name', t => {
	setUp(t);
	const sent = sentAs({'logs/a': 'old'});
	move({arrived: '../new', source: '/var/logs', destination: 'logs'}, {sent, received: sent, since: Infinity});
	t.like(snapshot('logs'), {a: 'old', 'a.guest': '1'});
});
