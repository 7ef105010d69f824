import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import test from 'ava';
import {linkFiles} from '../../kernel-build/link-files.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {testIf} from '../helpers/skip.js';

const files = {'a/one.c': '1', 'two.c': '2'};

const linked = (t, immutable, tree = scratch(t)) => {
	const folder = writeFiles(scratch(t), files);
	linkFiles({folder, immutable}, tree, ['a/one.c']);
	linkFiles({folder, immutable}, tree, Object.keys(files));
	t.deepEqual(snapshot(tree), files);
	return {folder, tree, symbolic: fs.lstatSync(path.join(tree, 'two.c')).isSymbolicLink()};
};

test('an unpacked archive gets hard links', t => {
	t.false(linked(t, true).symbolic);
});

test('a file that the user saves by renaming stays linked', t => {
	const {folder, tree} = linked(t, false);
	fs.renameSync(path.join(writeFiles(folder, {new: 'edited'}), 'new'), path.join(folder, 'two.c'));
	t.is(snapshot(tree)['two.c'], 'edited');
});

const elsewhere = ['/dev/shm', '/var/tmp'].find(
	folder => fs.existsSync(folder) && fs.statSync(folder).dev !== fs.statSync(os.tmpdir()).dev,
);

testIf(elsewhere, 'this machine has only one for temporary files')(
	'on another file system, the links are symbolic',
	t => {
		t.true(linked(t, true, scratch(t, elsewhere)).symbolic);
	},
);
