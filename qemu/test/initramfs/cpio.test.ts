import test from 'ava';
import {execa} from 'execa';
import {scratch, snapshot} from '../../../harness/test/helpers/files.js';
import {cpio} from '../../initramfs/cpio.js';

test('busybox unpacks our archive', async t => {
	const cwd = scratch(t);
	const input = cpio({'/a/b/é': {contents: 'odd'}, '/a/empty': {contents: ''}, '/a/link': {link: 'b/é'}});
	await execa('busybox', ['cpio', '-i'], {cwd, input});
	t.deepEqual(snapshot(cwd), {'a/b/é': 'odd', 'a/empty': '', 'a/link': 'odd'});
});
