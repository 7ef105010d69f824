import test from 'ava';
import {execa} from 'execa';
import {findTool} from '../../../harness/host/requirements.js';
import {systemEntries} from '../../initramfs/system-files.js';

test('the commands that are read from busybox are those that it lists', async t => {
	const busybox = findTool('busybox');
	const entries = await systemEntries({init: busybox, busybox, dropbear: busybox, chrt: busybox});
	const listed = (await execa(busybox, ['--list'])).stdout.split('\n');
	t.deepEqual(
		new Set(Object.keys(entries).filter(name => name.startsWith('/bin/'))),
		new Set([...listed, 'busybox', 'chrt'].map(name => `/bin/${name}`)),
	);
});
