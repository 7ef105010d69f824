import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {removeFolder} from '../../host/remove-folder.js';
import {scratch, writeFiles} from '../helpers/files.js';

test('a folder is removed despite its depth, modes and names, and no link is followed', async t => {
	const root = writeFiles(scratch(t), {'kept/file': '', 'top/locked/file': ''});
	const [top, next] = ['top', 'next'].map(name => path.join(root, name));
	fs.writeFileSync(Buffer.from(`${top}/\u00C4`, 'latin1'), '');
	fs.symlinkSync(path.join(root, 'kept'), path.join(top, 'link'));
	fs.chmodSync(path.join(top, 'locked'), 0);
	for (let depth = 0; depth < 100; depth++) {
		fs.mkdirSync(next);
		fs.renameSync(top, path.join(next, 'x'.repeat(100)));
		fs.renameSync(next, top);
	}

	fs.chmodSync(top, 0o500);
	await removeFolder(top);
	await removeFolder(top);
	t.deepEqual(fs.readdirSync(root, {recursive: true}), ['kept', 'kept/file']);
});
